"""Takes a currency's code, sign or name, and gives the currency.

>>> print(parse_currency("Pounds Sterling"), parse_currency("€"), currency_written("$", home=CURRENCIES["CAD"]))
GBP EUR CAD
"""

from dataclasses import dataclass

from filingkit.language.phrases import PhraseError
from filingkit.language.spelling import did_you_mean


@dataclass(frozen=True)
class Currency:
    """A currency, and how to print sums of it. Only those that are commonly traded have names."""

    code: str
    name: str = ""
    plural: str = ""
    sign: str = ""
    places: int = 2
    minor: tuple[str, str] | None = None
    """The hundredth part, singular and plural."""

    def __str__(self) -> str:
        return self.code

    @property
    def prefix(self) -> str:
        """What stands before a sum: "$", or "CHF "."""
        return self.sign or f"{self.code} "


def _dollar(code: str, country: str, sign: str = "") -> Currency:
    return Currency(code, f"{country} dollar", f"{country} dollars", sign, minor=("cent", "cents"))


def _named(code: str, name: str, plural: str = "", sign: str = "", places: int = 2) -> Currency:
    return Currency(code, name, plural or f"{name}s", sign, places)


_NAMED = (
    _dollar("USD", "U.S.", "$"),
    _dollar("CAD", "Canadian", "C$"),
    _dollar("AUD", "Australian", "A$"),
    _dollar("NZD", "New Zealand", "NZ$"),
    _dollar("HKD", "Hong Kong", "HK$"),
    _dollar("SGD", "Singapore", "S$"),
    _dollar("TWD", "New Taiwan", "NT$"),
    Currency("EUR", "euro", "euros", "€", minor=("euro cent", "euro cents")),
    Currency("GBP", "British pound", "British pounds", "£", minor=("penny", "pence")),
    _named("JPY", "Japanese yen", "Japanese yen", "¥", places=0),
    _named("KRW", "Korean won", "Korean won", "₩", places=0),
    _named("CNY", "Chinese yuan", "Chinese yuan"),
    _named("CNH", "offshore renminbi", "offshore renminbi"),
    _named("CHF", "Swiss franc"),
    _named("MXN", "Mexican peso"),
    _named("CLP", "Chilean peso", places=0),
    _named("COP", "Colombian peso"),
    _named("BRL", "Brazilian real", "Brazilian reais", "R$"),
    _named("INR", "Indian rupee"),
    _named("IDR", "Indonesian rupiah", "Indonesian rupiah"),
    _named("MYR", "Malaysian ringgit", "Malaysian ringgit"),
    _named("THB", "Thai baht", "Thai baht"),
    _named("HUF", "Hungarian forint", "Hungarian forint"),
    _named("PLN", "Polish zloty", "Polish zloty"),
    _named("CZK", "Czech koruna", "Czech koruny"),
    _named("NOK", "Norwegian krone", "Norwegian kroner"),
    _named("DKK", "Danish krone", "Danish kroner"),
    _named("SEK", "Swedish krona", "Swedish kronor"),
    _named("ZAR", "South African rand", "South African rand"),
    _named("TRY", "Turkish lira", "Turkish lira"),
    _named("RUB", "Russian ruble"),
    _named("ILS", "Israeli shekel"),
    _named("AED", "UAE dirham"),
)
_OTHER_CODES = """
AFN ALL AMD ANG AOA ARS AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BSD BTN BWP BYN BZD CDF CRC CUP CVE DJF DOP DZD EGP
ERN ETB FJD FKP GEL GHS GIP GMD GNF GTQ GYD HNL HTG IQD IRR ISK JMD JOD KES KGS KHR KMF KPW KWD KYD KZT LAK LBP LKR LRD
LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MZN NAD NGN NIO NPR OMR PAB PEN PGK PHP PKR PYG QAR RON RSD RWF SAR
SBD SCR SDG SHP SLE SOS SRD SSP STN SVC SYP SZL TJS TMT TND TOP TTD TZS UAH UGX UYU UZS VES VND VUV WST XAF XCD XCG XOF
XPF YER ZMW ZWG
"""

CURRENCIES = {code: Currency(code) for code in _OTHER_CODES.split()} | {named.code: named for named in _NAMED}

# These three give a code for each way of writing a currency, in lower case.
SIGNS = {named.sign.casefold(): named.code for named in _NAMED if named.sign} | {
    "us$": "USD", "us $": "USD", "u.s.$": "USD", "u.s. $": "USD", "usd $": "USD", "usd$": "USD",
    "ca$": "CAD", "au$": "AUD", "sg$": "SGD", "mx$": "MXN", "jp¥": "JPY", "cn¥": "CNY", "₹": "INR",
}  # fmt: skip
NAMES = {name.casefold(): named.code for named in _NAMED for name in (named.name, named.plural)} | {
    "dollar": "USD", "dollars": "USD", "us dollar": "USD", "us dollars": "USD",
    "united states dollar": "USD", "united states dollars": "USD",
    "sterling": "GBP", "pound sterling": "GBP", "pounds sterling": "GBP",
    "yen": "JPY", "won": "KRW", "yuan": "CNY", "renminbi": "CNY", "rmb": "CNY", "rand": "ZAR",
}  # fmt: skip
_CENTS = {
    "cent": "USD", "u.s. cent": "USD", "us cent": "USD", "euro cent": "EUR", "eurocent": "EUR",
    "canadian cent": "CAD", "australian cent": "AUD",
}  # fmt: skip
MINOR_NAMES = {name + ending: code for name, code in _CENTS.items() for ending in ("", "s")}
MINOR_NAMES |= {"¢": "USD", "penny": "GBP", "pence": "GBP", "p": "GBP"}

# The currencies in whose contracts one of these words means the contract's own, and not what the tables above say.
_SHARED = {
    **dict.fromkeys(("$", "dollar", "dollars"), ("CAD", "AUD", "NZD", "HKD", "SGD", "TWD", "MXN", "CLP", "COP", "ARS")),
    **dict.fromkeys(("¢", "cent", "cents"), ("CAD", "AUD", "NZD", "HKD", "SGD", "TWD", "EUR")),
    **dict.fromkeys(("¥", "yuan", "renminbi", "rmb"), ("CNY", "CNH")),
}


def currency_written(word: str, home: Currency | None) -> Currency:
    """Looks up a sign, name or code. One that countries share, such as "$", means the contract's own, `home`."""
    word = word.casefold()
    if home and home.code in _SHARED.get(word, ()):
        return home
    return CURRENCIES[SIGNS.get(word) or NAMES.get(word) or MINOR_NAMES.get(word) or word.upper()]


def parse_currency(text: str) -> Currency:
    """Reads a currency that stands alone, by its code, name or sign."""
    word = " ".join(text.split())
    if word.upper() in CURRENCIES or word.casefold() in NAMES or word.casefold() in SIGNS:
        return currency_written(word, None)
    hint = did_you_mean(word, [currency.code for currency in _NAMED])
    raise PhraseError(f'"{text}" is not a currency code such as USD{hint}')
