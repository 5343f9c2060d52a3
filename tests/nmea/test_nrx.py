import json
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from navtexdesk.nmea.nrx import NrxMessage, nrx_groups, nrx_sentences, read_nrx
from support.sentences import checked, line
from support.shared import shared

NOON = datetime(2027, 3, 4, 12, 5, 6, tzinfo=UTC)
TEXT = (
    "ZCZC KA17\nOUTER SOUND, NORTH CARDINAL BUOY 54-10.2N 004-20.5W UNL*T.\n"
    "WIDE BERTH REQUESTED UNTIL THE TENDER HAS FINISHED ITS WORK ON THE MOORINGS.\nNNNN"
)
MESSAGE = NrxMessage(TEXT, "KA17", 490.0, NOON, True)


def test_the_fields_of_a_message():
    first, *later = map(checked, nrx_sentences(MESSAGE, 107))
    assert (first.numSen, first.senNum, first.seqid) == (len(later) + 1, 1, 7)
    assert (first.msgcode, first.freqtable, first.status) == ("KA17", "1", "A")
    assert (first.time, first.day, first.month, first.year) == (NOON.time(), 4, 3, 2027)
    body = "".join(sentence.body for sentence in (first, *later))
    assert body.startswith("OUTER SOUND^2C NORTH") and body.endswith("MOORINGS.^0D^0A")
    assert "UNL^2AT.^0D^0AWIDE" in body
    assert (first.totalchar, first.totalbad) == (len(body) - 2 * body.count("^"), 1)
    assert {sentence.msgcode for sentence in later} == {""}


def test_a_message_as_another_set_writes_it():
    log = line("NXNRX,2,1,3,QB05,3,235960.5,31,12,2026,24,0,A,GALE 8, VEERING ^0")
    log += line("NXNRX,2,2,3,,,,,,,,,,D^0AWEST")
    midnight = datetime(2026, 12, 31, 23, 59, 59, tzinfo=UTC)
    assert read_nrx(log) == [
        NrxMessage("ZCZC QB05\nGALE 8, VEERING \nWEST\nNNNN", "QB05", 4209.5, midnight, True)
    ]


@pytest.mark.parametrize(
    "message",
    [
        NrxMessage("ZCZC KA17\nCUT SHO", "KA17", 518.0, NOON, False),
        NrxMessage("NO HEADER\nNNNN", None, 518.0, None, False),
        NrxMessage("ZCZC KA17 AGAIN\nTEXT\nNNNN", "KA17", 4209.5, NOON, True),
        NrxMessage("ZCZC KA17\nTEXT NNNN", "KA17", 518.0, NOON, True),
        NrxMessage("ZCZC KA17\nNNNN", "KA17", 518.0, NOON, True),
    ],
)
def test_odd_framing_survives(message):
    assert read_nrx("".join(nrx_sentences(message, 0))) == [message]


def test_hf_has_no_frequency_index():
    assert checked(nrx_sentences(replace(MESSAGE, khz=8416.5), 0)[0]).freqtable == ""


def test_every_corpus_message_survives_a_round_trip():
    rows = map(json.loads, shared("data/messages/navtex.jsonl").read_text("utf-8").splitlines())
    # NRX has no code for Cyrillic, which a few of them hold.
    fitting = [(row["text"], row["id"]) for row in rows if max(row["text"]) <= "\xff"]
    messages = [NrxMessage(text, code, 518.0, NOON, text.endswith("NNNN")) for text, code in fitting]
    sentences = [sentence for n, message in enumerate(messages) for sentence in nrx_sentences(message, n)]
    assert len(messages) > 3000
    assert [replace(back, error_rate=0) for back in read_nrx("".join(sentences))] == messages
    for sentence in sentences[::20]:
        checked(sentence)


@given(st.text(max_size=300) | st.text("$*,!\\^~\r\n0A", max_size=300), st.none() | st.text(max_size=6))
def test_no_text_breaks_out_of_its_field(text, code):
    for sentence in nrx_sentences(replace(MESSAGE, latin=text, id=code), 0):
        assert checked(sentence).msgID == "NRX"
        assert "^" not in sentence[-7:-5]


@given(st.text(st.characters(min_codepoint=32, max_codepoint=255, exclude_categories=["Cc"]) | st.just("\n")))
def test_any_latin_text_survives(body):
    text = f"ZCZC KA17\n{body}\nNNNN"
    assert [back.latin for back in read_nrx("".join(nrx_sentences(replace(MESSAGE, latin=text), 0)))] == [
        text
    ]


def test_a_text_beyond_999_sentences_goes_in_parts():
    message = replace(MESSAGE, latin="ZCZC KA17\n" + "W" * 60_000 + "\nNNNN", error_rate=0.9)
    groups = nrx_groups(message, 0)
    assert [checked(group[0]).status for group in groups] == ["V", "V"]
    assert sum(part.latin.count("W") for part in read_nrx("".join(nrx_sentences(message, 0)))) == 60_000


def test_a_log_with_stamps_tags_doubled_lines_and_two_senders():
    other = replace(MESSAGE, latin=TEXT.replace("KA17", "KA18"), id="KA18")
    log = "Log of Tuesday\n"
    for one, two in zip(nrx_sentences(MESSAGE, 1), nrx_sentences(other, 2), strict=True):
        log += f"1798000000;N;{one}{one}{line('GPHDT,90.0,T')}\\s:CR0007*00\\{two.strip()} 12:00:01\n\n"
    assert [message.latin for message in read_nrx(log)] == [TEXT, other.latin]


@pytest.mark.parametrize("lost", [0, 1, -1])
def test_a_message_with_a_lost_sentence_is_kept_and_marked(lost):
    sentences = nrx_sentences(MESSAGE, 0)
    sentences[lost] = sentences[lost].replace(",", ";", 1)
    damaged, whole = read_nrx("".join(sentences + nrx_sentences(MESSAGE, 0)))
    assert not damaged.complete and damaged.error_rate > 0.2
    assert "BERTH REQUESTED" in damaged.latin
    assert ("***" in damaged.latin) == (lost != -1)
    assert whole.latin == TEXT


def test_terminal_controls_do_not_come_in():
    (message,) = read_nrx(line("CRNRX,1,1,0,KA17,2,,,,,,,A,^1B[2J^00"))
    assert message.latin == "ZCZC KA17\n*[2J*\nNNNN"
