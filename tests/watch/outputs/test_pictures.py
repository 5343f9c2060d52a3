import numpy as np

from navtexdesk.decoders.fax.chart import Chart, ChartDraft
from navtexdesk.decoders.fax.transmit import fax
from navtexdesk.export.pictures import Album
from navtexdesk.watch import assembly
from navtexdesk.watch.events import PictureStored
from support.fax import drawn, likeness
from support.simulation import NoDecoder, Simulation
from support.waiting import wait_for

SENT = drawn(60)


def stored(sim, condition=bool):
    return wait_for(lambda: sim.run(0.1) or [each for each in sim.seen(PictureStored) if condition(each)])


def test_a_clean_sparse_fax_grows_on_disk_delays_no_broadcast_and_raises_no_alert(data_dir):
    sent = np.vstack([SENT, drawn(220)])
    sent[60:, 48:-48] = 255
    audio = fax(sent, 8000) / 2
    with Simulation(data_dir, services=[assembly.pictures, assembly.tuner]) as sim:
        sim.line().play(audio + np.random.default_rng(1).normal(0, 3e-4, len(audio)))
        sim.run(170, step_s=1)
        assert sim.watch.status.receivers[0].text.startswith("receiving fax, SNR")
        assert not sim.made[1]._arriving(490.0)
        draft = stored(sim, lambda each: each.picture.lines > 200)[-1].picture
        assert not draft.complete
        assert likeness(SENT, np.array(draft.image())[:70]) > 0.7
        sim.run(20, step_s=1)
        assert sim.watch.status.receivers[0].state == "listening"
        assert not [event for event in sim.events if hasattr(event, "alert")]
    assert [each.picture.complete for each in sim.seen(PictureStored) if each.ended] == [True]
    assert list(Album(data_dir).all()) == [draft.path]


def test_a_chart_waits_while_it_cannot_be_saved_and_ends_up_refined(data_dir):
    with Simulation(data_dir, services=[assembly.pictures], decoder=NoDecoder) as sim:
        (data_dir / "pictures").touch()
        sim.inject(Chart(255 - SENT, 60, 0, 30, 20, 576, True, SENT.copy))
        assert "not being saved" in wait_for(lambda: sim.run(0.1) or sim.alerts())[0].text
        (data_dir / "pictures").unlink()
        sim.run(10)
        (event,) = stored(sim)
        assert (event.ended, sim.alerts()) == (True, [])
        assert (np.array(event.picture.image()) == SENT).all()


def test_a_chart_that_a_decoder_left_unfinished_is_not_overwritten_by_the_next(data_dir):
    with Simulation(data_dir, services=[assembly.pictures], decoder=NoDecoder) as sim:
        for lines in (60, 10):
            sim.inject(ChartDraft(SENT[:lines], lines, 0, lines / 2, 20, 576))
            sim.watch.receivers.get("").finish()
    assert [picture.lines for picture in Album(data_dir).all().values()] == [10, 60]
