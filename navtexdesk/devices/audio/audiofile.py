"""Recordings, read in blocks and as far as they go; and WAV files to write."""

import io
import os
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray

from navtexdesk.errors import UserError

SUFFIXES = (".wav", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".w64", ".rf64")
STANDARD_INPUT = Path("-")
RAW_KINDS = {"u8": ("u1", 127.5, 127.5), "s16": ("<i2", 0, 32768), "f32": ("<f4", 0, 1)}
"""Each one's type, zero and full scale."""
_BLOCK_FRAMES = 65536
_UNKNOWN_LENGTH = 0xFFFFFFFF


def recordings_in(path: Path) -> list[Path]:
    """The file itself, or every recording in a folder and its subfolders."""
    if not path.is_dir():
        return [path]
    found = sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() in SUFFIXES and not file.name.startswith(".") and file.is_file()
    )
    if not found:
        raise UserError(f"The folder {path} holds no WAV, FLAC, OGG or MP3 recording.")
    return found


class Recording:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.rate_hz, self.channels, self.frames = 0, 0, 0
        """`frames` is what the header promises; 0 if it does not say."""
        with self._open() as sound:
            self.rate_hz, self.channels = sound.samplerate, sound.channels
            self.frames = sound.frames if sound.frames < 2**62 else 0

    def blocks(self) -> Iterator[NDArray[np.float32]]:
        """One column per channel. Damage inside the file becomes silence."""
        count, skip = 0, 0
        while not skip or count + skip < self.frames:
            for block in self._blocks_from(count + skip):
                for silent in range(skip, 0, -_BLOCK_FRAMES):
                    yield np.zeros((min(silent, _BLOCK_FRAMES), self.channels), np.float32)
                count, skip = count + skip + len(block), 0
                yield block
            skip = max(self.rate_hz // 2, 2 * skip)
        if not count:
            raise UserError(f"{self._path} holds no audio.")

    def _blocks_from(self, frame: int) -> Iterator[NDArray[np.float32]]:
        with self._open() as sound, suppress(soundfile.SoundFileError):
            quiet = _quiet_standard_error if sound.format == "MP3" else nullcontext
            with quiet():
                if frame and sound.seek(frame) != frame:
                    return
            # The library would convert the commonest kind in small pieces, each a call back to Python.
            kind, scale = ("int16", 1 / 32768) if sound.subtype == "PCM_16" else ("float32", 1)
            while True:
                with quiet():
                    block = sound.read(_BLOCK_FRAMES, kind, always_2d=True) * np.float32(scale)
                if not len(block):
                    return
                yield block

    @contextmanager
    def _open(self) -> Iterator[Any]:
        try:
            file = _MendedFile(self._path)
        except OSError as error:
            raise UserError(f"Cannot read {self._path}: {error.strerror or 'it is not a file'}.") from error
        with file:
            if not file.size:
                raise UserError(f"{self._path} is empty.")
            try:
                with _quiet_standard_error():
                    sound = _ForwardSoundFile(file)
            except (soundfile.SoundFileError, TypeError):
                raise UserError(f"{self._path} is not a WAV, FLAC, OGG or MP3 recording.") from None
            with sound:
                yield sound


def unpacked(data: bytes | bytearray, kind: str, channels: int) -> NDArray[np.float32]:
    """Whole frames of one of the `RAW_KINDS`."""
    dtype, zero, full_scale = RAW_KINDS[kind]
    samples: NDArray[np.float32] = np.subtract(np.frombuffer(data, dtype), zero, dtype=np.float32)
    samples *= 1 / full_scale
    return samples.reshape(-1, channels)


class RawStream:
    """Samples on standard input."""

    frames = 0

    def __init__(self, rate_hz: int, channels: int = 1, kind: str = "s16") -> None:
        self.rate_hz, self.channels, self._kind = rate_hz, channels, kind

    def blocks(self) -> Iterator[NDArray[np.float32]]:
        data, frame_bytes = b"", np.dtype(RAW_KINDS[self._kind][0]).itemsize * self.channels
        while more := os.read(0, max(self.rate_hz, 4096)):
            data += more
            if whole := len(data) // frame_bytes * frame_bytes:
                yield unpacked(data[:whole], self._kind, self.channels)
                data = data[whole:]


def write_wav(path: Path, samples: NDArray[np.floating[Any]], rate_hz: int) -> None:
    encoded = io.BytesIO()
    soundfile.write(encoded, np.clip(samples, -1, 1), rate_hz, "PCM_16", format="WAV")
    try:
        path.write_bytes(encoded.getvalue())
    except OSError as error:
        raise UserError(f"Cannot write {path}: {error.strerror}.") from error


class _ForwardSoundFile(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Otherwise each read ends in a seek, which clicks in MP3 and fails in an unfinished FLAC."""
        return False


class _MendedFile(io.FileIO):
    """Reads a WAV whose header understates its length, as after a crash, as if it gave none."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        try:
            self.size = self.seek(0, os.SEEK_END)
            self._patches = self._understated_lengths()
            self.seek(0)
        except OSError:
            self.close()
            raise

    def readinto(self, buffer: Any) -> int:
        start, count = self.tell(), super().readinto(buffer) or 0
        for offset, byte in self._patches.items():
            if start <= offset < start + count:
                buffer[offset - start : offset - start + 1] = byte
        return count

    def _understated_lengths(self) -> dict[int, bytes]:
        self.seek(0)
        if self.read(4) != b"RIFF":
            return {}
        offset = 12
        for _ in range(100):
            self.seek(offset)
            if len(head := self.read(8)) < 8:
                break
            name, length = struct.unpack("<4sI", head)
            after = offset + 8 + length + length % 2
            if name == b"data" and not self._chunk_or_end_at(after):
                whole = min(self.size - offset - 8, _UNKNOWN_LENGTH), min(self.size - 8, _UNKNOWN_LENGTH)
                fields = zip((offset + 4, 4), (struct.pack("<I", value) for value in whole), strict=True)
                return {at + n: packed[n : n + 1] for at, packed in fields for n in range(4)}
            offset = after
        return {}

    def _chunk_or_end_at(self, offset: int) -> bool:
        self.seek(offset)
        if len(head := self.read(8)) < 8:
            return True
        name, length = struct.unpack("<4sI", head)
        return bool(name.strip().isalnum() and offset + 8 + length <= self.size)


@contextmanager
def _quiet_standard_error() -> Iterator[None]:
    """The MP3 library prints its own complaints about damage, and about every file that is not audio."""
    if sys.stderr is None:  # a Windows program without a console
        yield
        return
    saved = os.dup(2)
    try:
        with Path(os.devnull).open("wb") as null:
            os.dup2(null.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
