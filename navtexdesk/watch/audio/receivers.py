"""All the receivers, kept in step with the settings."""

from collections.abc import Callable, Iterator

from navtexdesk.decoders.dsc.channels import is_dsc_channel
from navtexdesk.devices.sdr import band
from navtexdesk.settings.declared import RECEIVERS
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.stations.channels import INTERNATIONAL_KHZ, khz_number
from navtexdesk.store.settings import Settings
from navtexdesk.watch.audio.receiver import Receiver
from navtexdesk.watch.audio.setups import sdr_tuning, tuned_setup
from navtexdesk.watch.audio.sound_input import SoundInput
from navtexdesk.watch.notes import Notes

_Plan = tuple[tuple[ReceiverSetup, ...], dict[str, int]]
"""The receivers that can run, and the centre of each SDR in kHz."""


class Receivers:
    def __init__(
        self,
        settings: Settings,
        notes: Notes,
        open_input: Callable[[str], SoundInput],
        make_receiver: Callable[[ReceiverSetup, SoundInput], Receiver],
    ) -> None:
        self._settings, self._notes = settings, notes
        self._open_input, self._make_receiver = open_input, make_receiver
        self._plan: _Plan = (), {}
        self._receivers: list[Receiver] = []
        self._inputs: dict[str, SoundInput] = {}
        self.sdr_khz: float | None = None
        """Where the tuner wants the SDR that is its radio."""

    def __iter__(self) -> Iterator[Receiver]:
        """518 kHz first."""
        return iter(sorted(self._receivers, key=lambda receiver: receiver.khz != INTERNATIONAL_KHZ))

    def get(self, name: str = "") -> Receiver:
        """By name; otherwise the first that the user set up."""
        named = (receiver for receiver in self._receivers if receiver.name.casefold() == name.casefold())
        return next(named, self._receivers[0])

    @property
    def tuned(self) -> Receiver:
        """The one that hears what the radio is tuned to."""
        setup = tuned_setup(self._settings)
        there = (each for each in self.on_radio() if setup.on_sdr and each.khz == self.sdr_khz)
        return next(there, None) or self.get(setup.name)

    def on_radio(self, lost_at_khz: float | None = None) -> list[Receiver]:
        """Those that the tuned radio feeds; or those of them that its going to a channel would cut off."""
        setup = tuned_setup(self._settings)
        if not setup.on_sdr:
            return [self.get(setup.name)]
        kept = self._planned(lost_at_khz)[0] if lost_at_khz else ()
        return [
            each for each in self._receivers if each.setup.input == setup.input and each.setup not in kept
        ]

    def sources(self) -> list[str]:
        return [sound_input.source or sound_input.name for sound_input in self._inputs.values()]

    @property
    def ended(self) -> bool:
        """Piped audio has run out."""
        return any(sound_input.ended for sound_input in self._inputs.values())

    @property
    def watch_dsc(self) -> bool:
        """On purpose: a channel that only happens to lie in the band of an SDR's stop does not count."""
        own = self._settings.get(RECEIVERS)
        return any(is_dsc_channel(r.khz) for r in self._receivers if r.setup in own or r.khz == self.sdr_khz)

    def tick(self) -> None:
        self.follow_settings()
        self._drain()
        for receiver in self:
            receiver.tick()

    def follow_choices(self) -> None:
        for sound_input in self._inputs.values():
            sound_input.follow_choice()

    def wake(self) -> None:
        """A stream seldom survives sleep, so take what it had and open it afresh."""
        self._drain()
        for sound_input in self._inputs.values():
            sound_input.fault = None
            sound_input.reopen()
        for receiver in self:
            receiver.wake()

    def follow_settings(self) -> None:
        if (plan := self._planned(self.sdr_khz)) == self._plan:
            return
        setups = plan[0]
        kept = {receiver.setup: receiver for receiver in self._receivers if receiver.setup in setups}
        for receiver in self._receivers:
            if receiver.setup not in kept:
                receiver.remove()
        for name in self._inputs.keys() - {setup.input for setup in setups}:
            self._inputs.pop(name).close()
        for setup in setups:
            if setup.input not in self._inputs:
                self._inputs[setup.input] = self._open_input(setup.input)
        self._receivers = [kept.get(s) or self._make_receiver(s, self._inputs[s.input]) for s in setups]
        self._plan = plan

    def _planned(self, sdr_khz: float | None) -> _Plan:
        """While an SDR is away, the channels of its stop take the place of those that it has left."""
        setups, radio = self._settings.get(RECEIVERS), tuned_setup(self._settings)
        centres = {
            each.input: band.centre_for(each.channels_shared(setups)) for each in setups if each.on_sdr
        }
        if not radio.on_sdr or not sdr_khz:
            return setups, centres
        home = radio.channels_shared(setups)
        centres[radio.input], channels = band.stop_at(sdr_khz, home)
        kept = [each for each in setups if each.input != radio.input or each.khz in channels]
        heard = {each.khz for each in kept} - {sdr_khz} | set(home)
        more = [
            ReceiverSetup(f"SDR {khz_number(khz)}", radio.input, khz=khz)
            for khz in channels
            if khz not in heard
        ]
        return (*kept, *more), centres

    def close(self) -> None:
        self._drain()
        for receiver in self:
            receiver.finish()
        for sound_input in self._inputs.values():
            sound_input.close()

    def _drain(self) -> None:
        for name, sound_input in self._inputs.items():
            fed = [each for each in self if each.sound_input is sound_input]
            channels = tuple(sorted(each.khz for each in fed))
            sound_input.tuning = sdr_tuning(self._settings, channels, self._plan[1].get(name, 0))
            for block in (blocks := sound_input.read()):
                # The loudest first, so that an SDR's other channels can compare their messages with its.
                for receiver in sorted(fed, key=lambda each: -each.level_dbfs):
                    receiver.hear(block)
            if any(block.after_loss for block in blocks):
                cause = "or the network was too slow" if blocks[0].khz else "was too busy"
                for receiver in fed:
                    self._notes.add("dropout", f"{receiver} lost some audio: the computer {cause}.")
