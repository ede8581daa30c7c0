format: 1
example: yes  # Every page says so, and placeholders are allowed. Delete this line when the workspace is your own.

exchanges:
  XMPL:  # Your exchange's code. It also names the folder under rulebook/.
    name: Example Futures Exchange, Inc.
    address:
      - 1 Example Plaza
      - Chicago, IL 60600
    clearing_house: Example Clearing LLC
    filings_url: https://example.com/filings
    calendar: NYSE  # Its business days: a market or a place, such as NYSE, GB-ENG or SG.
    signatory:
      name: The Secretary
      title: General Counsel
      phone: +1 312 555 0100
      email: legal@example.com
    style:
      paper: letter  # or A4
      redline: strike  # or brackets
