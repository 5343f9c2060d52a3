"""Puts the live receiver together: each service is handed what it needs."""

import logging
from collections.abc import Iterator
from functools import partial
from logging.handlers import RotatingFileHandler
from pathlib import Path

from navtexdesk.devices.printer.spooler import Spooler
from navtexdesk.devices.printer.system import system_spooler
from navtexdesk.devices.system.current import SYSTEM
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.alarm import Alarm
from navtexdesk.watch.audio.sound_check import SoundCheck
from navtexdesk.watch.calls.dsc_watch import DscWatch
from navtexdesk.watch.check import Check
from navtexdesk.watch.gaps import Gaps
from navtexdesk.watch.hardware import Devices
from navtexdesk.watch.keep_awake import KeepAwake
from navtexdesk.watch.messages.lookout import Lookout
from navtexdesk.watch.network.bridge import Bridge
from navtexdesk.watch.network.checks import ports
from navtexdesk.watch.network.commands import Commands
from navtexdesk.watch.network.gnss import GnssFollower
from navtexdesk.watch.network.messages import MessageInterface
from navtexdesk.watch.outputs.gpx_layer import GpxLayer
from navtexdesk.watch.outputs.page import PageServer
from navtexdesk.watch.outputs.pictures import Pictures
from navtexdesk.watch.outputs.printing import Printing, printer
from navtexdesk.watch.outputs.recorder import Recorder
from navtexdesk.watch.selftest import run_selftest
from navtexdesk.watch.tuning.checks import rig
from navtexdesk.watch.tuning.slot_record import SlotRecord
from navtexdesk.watch.tuning.tuner import Tuner
from navtexdesk.watch.waking import Waking
from navtexdesk.watch.watch import Watch

LOG_FILE = "navtexdesk.log"


def dsc_watch(watch: Watch) -> DscWatch:
    return DscWatch(watch.clock, watch.store, watch.writer, watch.alerts, watch.events, watch.position)


def lookout(watch: Watch) -> Lookout:
    return Lookout(watch.clock, watch.store, watch.writer, watch.alerts, watch.position)


def tuner(watch: Watch) -> Tuner:
    return Tuner(
        watch.clock, watch.store, watch.writer, watch.alerts, watch.notes, watch.receivers, watch.position
    )


def slot_record(watch: Watch) -> SlotRecord:
    return SlotRecord(watch.clock, watch.store, watch.writer, watch.alerts, watch.receivers)


def alarm(watch: Watch) -> Alarm:
    return Alarm(watch.clock, watch.settings, watch.alerts, watch.devices.speaker, watch.receivers.sources)


def bridge(watch: Watch) -> Bridge:
    clock, store, alerts = watch.clock, watch.store, watch.alerts
    messages = MessageInterface(clock, store, alerts, watch.events)
    gnss = GnssFollower(clock, alerts, watch.notes, watch.position)
    make_commands = partial(Commands, clock, store, watch.notes, watch.events, watch.receivers)
    return Bridge(clock, store, alerts, messages, gnss, make_commands)


def printing(watch: Watch, spooler: Spooler | None = None) -> Printing:
    spooler = spooler or system_spooler()
    return Printing(
        watch.clock, watch.store, watch.writer, watch.alerts, watch.notes, watch.position, spooler
    )


def gpx_layer(watch: Watch) -> GpxLayer:
    return GpxLayer(watch.clock, watch.store, watch.alerts, watch.position)


def recorder(watch: Watch) -> Recorder:
    return Recorder(watch.clock, watch.store, watch.alerts, watch.receivers)


def pictures(watch: Watch) -> Pictures:
    return Pictures(watch.clock, watch.store, watch.alerts, watch.events)


def page(watch: Watch) -> PageServer:
    return PageServer(watch.clock, watch.store, watch.alerts, lambda: watch.status, watch.acknowledge)


def sound_check(watch: Watch) -> SoundCheck:
    return SoundCheck(watch.settings)


def keep_awake(watch: Watch) -> KeepAwake:
    return KeepAwake(watch.clock, watch.settings, watch.notes)


def gaps(watch: Watch) -> Gaps:
    return Gaps(watch.clock, watch.store, watch.writer, watch.alerts, watch.notes, watch.receivers)


def waking(watch: Watch) -> Waking:
    return Waking(watch.clock, watch.alerts, watch.receivers, watch.position, lambda: watch.status.parts)


def live_watch(store: Store, devices: Devices | None = None) -> Watch:
    _log_faults_in(store.folder)
    SYSTEM.pool_memory()
    watch = Watch(store, devices or Devices())
    outputs = (alarm, bridge, printing, gpx_layer, recorder, pictures, page)
    for service in (dsc_watch, lookout, tuner, slot_record, *outputs, sound_check, keep_awake, gaps, waking):
        watch.add(service)
    return watch


def full_selftest(store: Store, devices: Devices | None = None) -> Iterator[Check]:
    return run_selftest(store, devices, more=(rig, ports, printer))


def _log_faults_in(folder: Path) -> None:
    logger = logging.getLogger("navtexdesk")
    for handler in logger.handlers[:]:
        logger.removeHandler(handler)
        handler.close()
    handler = RotatingFileHandler(
        folder / LOG_FILE, maxBytes=1_000_000, backupCount=3, encoding="utf-8", delay=True
    )
    handler.setFormatter(logging.Formatter("%(asctime)s %(name)s: %(message)s"))
    logger.addHandler(handler)
    logging.raiseExceptions = False  # the log's own failure on a full disk is not news
