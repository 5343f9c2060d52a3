"""Damage to a good input, of the kinds that break parsers."""

_NASTY = [
    *"*\0\r\n\t\"',;.-/:^$!\\?()[]{}%&<>=°′″²½٣ß",
    *("\u2028", "\ufeff", "\ufffd", "\U0001f6a2", "Ж", "警", "İ", "\r\n", "  "),
    *(
        "0",
        "-1",
        "60",
        "90",
        "99",
        "180",
        "360",
        "0000",
        "2400",
        "9999",
        "1e999",
        "nan",
        "inf",
        "9" * 40,
        "9" * 5000,
    ),
]


def mutate(rng, seeds, longest):
    """One of the seeds with one to eight changes; one case in fifty is blown up to `longest` characters."""
    text = rng.choice(seeds)
    for _ in range(rng.choice((1, 1, 2, 3, 8))):
        start, piece = rng.randint(0, len(text)), _piece(rng, rng.choice(seeds))
        put = rng.choice(("", rng.choice(_NASTY), str(rng.randrange(10)), piece, piece.lower(), piece * 5))
        text = text[:start] + put + text[start + rng.choice((0, 0, 1, 1, 2, 6, 40)) :]
    if rng.random() < 0.02:
        at, piece = (
            rng.randint(0, len(text)),
            rng.choice((_piece(rng, text), text, rng.choice(_NASTY))) or " ",
        )
        text = text[:at] + piece * (longest // len(piece)) + text[at:]
    return text


def _piece(rng, text):
    start = rng.randint(0, len(text))
    return text[start : start + rng.choice((1, 2, 3, 5, 10, 25, 80))]


def mutate_symbols(rng, symbols):
    """DSC symbols: None is a lost one."""
    symbols = list(symbols)
    for _ in range(rng.choice((1, 1, 2, 4, 12))):
        at, put = rng.randint(0, len(symbols)), rng.choice((None, rng.randrange(128), rng.randrange(99, 128)))
        symbols[at : at + rng.choice((1, 1, 1, 1, 0, 5))] = [put] * rng.choice((1, 1, 1, 1, 0, 3))
    return symbols
