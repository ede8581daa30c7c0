// The drafter's preview: replaces the page when a file is saved, and shows mistakes over the last good page.
let seen = null;

function element(name, text, className = "") {
  return Object.assign(document.createElement(name), { textContent: text, className });
}

function show(findings) {
  document.querySelector("#findings")?.remove();
  if (!findings.length) return;
  const panel = Object.assign(element("section", ""), { id: "findings", tabIndex: 0 });
  panel.setAttribute("role", "alert");
  panel.append(element("h2", "This page is from before these mistakes"));
  for (const finding of findings) {
    const source = element("pre", "");
    for (const [number, text] of finding.source) {
      source.append(element("span", `${String(number).padStart(4)}  ${text}\n`, number === finding.line ? "at" : ""));
    }
    panel.append(element("h3", `${finding.file}:${finding.line} ${finding.code}`), element("p", finding.message), source);
  }
  document.body.append(panel);
}

async function replacePage() {
  const response = await fetch(location.href);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("#page");
  if (!fresh || document.querySelector("#results")) return;
  const view = document.querySelector("[name=view]:checked")?.value;
  document.querySelector("#page").replaceWith(fresh);
  document.querySelector(`[name=view][value=${view}]`)?.click();
  document.dispatchEvent(new Event("page-replaced"));
}

async function watch() {
  let pause = 0;
  try {
    const state = await (await fetch(`/_state?since=${seen?.saves ?? ""}`)).json();
    if (seen && state.site !== seen.site) await replacePage();
    if (state.saves !== seen?.saves) show(state.errors);
    seen = state;
  } catch {
    // The server has stopped, and may be started again.
    pause = 1000;
  }
  setTimeout(watch, pause);
}

watch();
