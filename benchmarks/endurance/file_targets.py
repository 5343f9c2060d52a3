"""More targets for the fuzzer: the files that users bring, and weather with all that is shown of it."""

import io
import json
import struct
import tempfile
import zipfile
from functools import cache
from pathlib import Path

from benchmarks.endurance.mutation import mutate, mutate_bytes
from benchmarks.endurance.plan import OWN
from navtexdesk import decode_file
from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.devices.textfile import decode_text
from navtexdesk.export.briefing import briefing
from navtexdesk.export.text import document_text
from navtexdesk.files import importing
from navtexdesk.files.mmsi_names import read_names
from navtexdesk.files.routes import read_route
from navtexdesk.msi.headline import headline
from navtexdesk.msi.weather import services
from navtexdesk.page.chart import chart_picture
from navtexdesk.settings.route import dump_route, parse_route
from navtexdesk.situation.ship import Ship
from navtexdesk.store.entry import Source
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch import demo
from navtexdesk.watch.survey import read_now, survey_passage
from navtexdesk.wording.now import now_sections
from support.simulation import START_UTC
from support.weather import ADVISORY, CEASED, GALE_8, forecast, gale

_POINTS = ((50.5, -1.6), (50.0, -3.0), (49.9, -179.9))
ROUTES = [
    '<?xml version="1.0"?>\n<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><rte><name>Out</name>'
    + "".join(f'<rtept lat="{a}" lon="{b}"><time>2026-12-01T10:00:00Z</time></rtept>' for a, b in _POINTS)
    + "</rte></gpx>",
    "<gpx><trk><trkseg>"
    + "".join(f'<trkpt lat="{a}" lon="{b}"/>' for a, b in _POINTS)
    + "</trkseg></trk></gpx>",
    '<route xmlns="http://www.cirm.org/RTZ/1/2"><routeInfo routeName="Out"/><waypoints>'
    '<defaultWaypoint><leg geometryType="Orthodrome"/></defaultWaypoint>'
    + "".join(f'<waypoint><position lat="{a}" lon="{b}"/></waypoint>' for a, b in _POINTS)
    + "</waypoints></route>",
    "<kml><Placemark><name>Out</name><LineString><coordinates>"
    + " ".join(f"{b},{a},0" for a, b in _POINTS)
    + "</coordinates></LineString></Placemark></kml>",
]
NAMES = ['MMSI,Name\n002320001,Example Radio\n232000010,"Tern, of Poole"\n', "Boats\n\nTern;2320001\n"]
RECEIVER_LOGS = [
    'Date,Time,SID,Station,TID,Type,MID,Message,Errors\n2026-12-20,09:30:00,E,,A,,1,"BUOY\nADRIFT",0\n',
    ">EA34\nWZ 901\nBUOY ADRIFT IN 50-24.0N 003-02.0W.\na12 <\n>IE01\nFORECAST\nb0\n",
    "$NXNRX,XA11,1,2,518,20,12,2026,140000,0.0,NAV WARN 52/26*27\n"
    "$NXNRX,XA11,2,2,,,,,,,WRECK 50-20.0N 002-10.0W*2E\n",
]
WEATHER = [
    *demo.texts(START_UTC),
    gale("EB01", "0900", "PORTLAND PLYMOUTH", GALE_8),
    gale("EB02", "1000", "WEST PORTLAND", CEASED),
    forecast("EE03", "0900", PORTLAND="SW 6 TO GALE 8. RAIN. GOOD", WIGHT="VRB 3 OR LESS. FOG. POOR"),
    "ZCZC IE04\nBALTIC SEA WEATHER FORECAST\nCENTRAL AND NORTHERN BALTIC: SW 14-18 M/S. RAIN.\nNNNN",
    "ZCZC LB05\nNORWEGIAN GALE WARNING\nSTAD - FROEYA: NORTHWEST STRONG GALE 9.\nNNNN",
    "ZCZC CB06\nGALE WARNING MET EIREANN\nSOUTH 35 KNOTS FROM MIZEN HEAD TO LOOP HEAD TO MALIN HEAD.\nNNNN",
    "ZCZC EB07\nMETEO-FRANCE.\nBMS LARGE NR 301\nOUESSANT, IROISE.\nOUEST 9 A 10. VIOLENTES RAFALES.\nNNNN",
    "ZCZC KB08\nKERKYRA RADIO/GALE WARNING\nN IONIO W OF 19.50 S IONIO S OF 37.00\nTO 22/10 UTC\nN 9\nNNNN",
    "ZCZC EE09\nMETEOMAR\n1. AVVISI:\nBURRASCHE IN CORSO: - NORD-OVEST 8 SU MAR DI CORSICA.\nNNNN",
    "ZCZC AE10\nNWS MIAMI FL\nAMZ042-221500-\nCARIBBEAN FROM 18N TO 20N BETWEEN 80W AND 85W-\n"
    "1030 PM EDT MON DEC 21 2026\n.TONIGHT...E WINDS 20 KT, GUSTS TO 35 KT.\nNNNN",
]
POINTS = [
    "ZCZC 201\nFEAE75 EDZW 210000\nDWD FORECAST\nCHANNEL (49.5N   4.0W) SST: 13 C\n"
    "MO 21. 00Z: SW     8-9  11   5  M //\nMO 21. 12Z: W-NW     5   6-7  2.5 M RAIN   //\n"
    "DATE LINE (44.0S 179.0E) SST: 14 C\nTU 22. 12Z: NW       3        1  M //\n=\nNNNN"
]
HIGH_SEAS = [
    ADVISORY.format(hour="00", lat=20),
    *(
        "HIGH SEAS FORECAST\nNWS OCEAN PREDICTION CENTER\n0000 UTC MON DEC 21 2026\n"
        f"ATLANTIC FROM 30N TO 60N BETWEEN 0W AND 179W\n.LOW 50N08W 980 MB MOVING E 40 KT. FRONT FROM LOW TO "
        f"40N15W. {place} WINDS 35 TO 45 KT.\n.24 HOUR FORECAST LOW 55N02W. WITHIN 240 NM OF LOW WINDS 50 KT."
        for place in (
            "N OF 45N...EXCEPT FROM 52N TO 54N BETWEEN 17W AND 16W",
            "WITHIN 48N08W TO 52N08W TO 50N02W TO 48N08W",
            "WITHIN 300 NM N AND 60 NM SE QUADRANTS...AND BETWEEN 60 NM AND 180 NM W OF FRONT",
            "WITHIN 120 NM OF LOW IN SECTOR FROM WEST THROUGH SOUTH TO SOUTHEAST",
            "WITHIN 180 NM S SEMICIRCLE AND WITHIN 60 NM N OF A LINE FROM 50N170W TO 50N160W",
        )
    ),
]


@cache
def _scratch(_name):
    folder = tempfile.TemporaryDirectory()
    store = Store(Path(folder.name))
    store.db.run("PRAGMA synchronous = OFF")
    return store, folder


def scratch_store(name=""):
    return _scratch(name)[0]


def empty_store():
    scratch_store().db.run("DELETE FROM messages")
    return scratch_store()


def saved(data):
    (path := scratch_store().folder / "brought").write_bytes(data)
    return path


def _packed_route(rng):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        member = zipfile.ZipInfo(rng.choice(("Tromsø.rtz", "doc.kml")))
        archive.writestr(
            member, rng.choice(ROUTES[2:]), rng.choice((zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED))
        )
    return mutate_bytes(rng, data.getvalue())


def route(data):
    found, _ = read_route(saved(data))
    assert parse_route(json.loads(json.dumps(dump_route(found), allow_nan=False))) == found
    store = empty_store()
    store.memory.file(plain_message(WEATHER[2]), Source("live", 518), START_UTC)
    ship = Ship(OWN, found)
    assert ship.route_ahead
    document_text(briefing(survey_passage(store, ship, Selection(in_force=True, now_utc=START_UTC), 10)))


def names(text):
    assert all(
        len(mmsi) == 9 and mmsi.isdigit() for mmsi in read_names(decode_text(text.encode(), "The file"))
    )


def receiver_log(text):
    importing.read_log(saved(text.encode()), 518, START_UTC)


def weather(text):
    store = empty_store()
    entry = store.memory.file(plain_message(text), Source("live", 518), START_UTC)
    assert len(headline(entry.text) or "") <= 60
    for passage in entry.to_json(START_UTC)["weather"]:
        assert all(line in entry.text for line in passage["text"].split("\n"))
        assert passage["force"] in (None, *range(13))
    json.dumps(entry.to_json(START_UTC), allow_nan=False)
    now_sections(now := read_now(store, Ship(OWN, chosen_areas=("NORTHERN BALTIC",)), START_UTC), "")
    return now


def charted_weather(text):
    chart_picture(weather(text).situation, [], None, "", "")


@cache
def _services():
    return [path.read_text("utf-8") for path in sorted(services.DATA.glob("services/*.toml"))]


def _kiwi_file(rng):
    data = struct.pack("<4sI8sIHHIIHH", b"RIFF", 0, b"WAVEfmt ", 16, 1, 2, 12000, 48000, 4, 16)
    for _ in range(6):
        data += struct.pack("<4sI10x4sI", b"kiwi", 10, b"data", 2048) + rng.randbytes(2048)
    return mutate_bytes(rng, data, head=62)


def kiwi(data):
    for iq in (False, True):
        assert not list(decode_file(saved(data), iq=iq)), "noise gives no text"


FILE_TARGETS = {
    "GPX, RTZ and KML routes": (lambda rng: mutate(rng, ROUTES, 200_000).encode(), route),
    "RTZP and KMZ routes": (_packed_route, route),
    "MMSI names CSV": (lambda rng: mutate(rng, NAMES, 200_000), names),
    "other receivers' logs": (lambda rng: mutate(rng, RECEIVER_LOGS, 200_000), receiver_log),
    "weather": (lambda rng: mutate(rng, WEATHER, 50_000), weather),
    "point forecasts": (lambda rng: mutate(rng, POINTS, 50_000), charted_weather),
    "high-seas forecasts": (lambda rng: mutate(rng, HIGH_SEAS, 50_000), charted_weather),
    "forecast services' files": (
        lambda rng: mutate(rng, _services(), 200_000).encode(),
        lambda data: services._load(saved(data)),
    ),
    "KiwiSDR files": (_kiwi_file, kiwi),
}
