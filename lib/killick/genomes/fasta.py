"""FASTA, read in chunks so that the width of a line never matters."""

import codecs
import re
from collections.abc import Callable, Iterator

from killick.core.errors import DataError, quoted, warn
from killick.core.input import TextInput, decode
from killick.genomes.builder import GenomeBuilder
from killick.genomes.genome import Genome

# What pasting from a web page, or joining files, leaves between letters.
_INVISIBLE = (codecs.BOM_UTF8, "\N{NO-BREAK SPACE}".encode(), "\N{ZERO WIDTH SPACE}".encode(), b"\xa0")
_COMMENTS = (b";", b"#", b"//")
# Bytes in the longest of those marks.
_LOOKAHEAD = 3
_CONTROL = re.compile(rb"[\0-\x1f\x7f]")
# As NCBI's forms and assemblers write it; the group matches a circle. Canu's suggestCircular=no is only a doubt.
_TOPOLOGY = re.compile(
    rb"(topology *= *circular|circular[=:-](?:true|yes|y)(?![a-z]))|topology *= *linear|\bcircular=(?:false|no|n)\b"
)


def read_fasta(text: TextInput, mask_lowercase: bool, preamble: Callable[[int, str], None] | None = None) -> Genome:
    """Read a FASTA genome. The lines above the first header go to `preamble`, with their numbers."""
    return _FastaReader(text, mask_lowercase).read(preamble)


class _FastaReader:
    def __init__(self, text: TextInput, mask_lowercase: bool) -> None:
        self._text = text
        self._builder = GenomeBuilder(text, mask_lowercase)
        self._chunks: Iterator[bytes] = filter(None, text.chunks())
        self._chunk, self._at = b"", 0
        self._lines_taken = 0
        self._header_lines: dict[str, int] = {}
        self._byte_before_chunk = b"\n"
        self._warned_of_joined_line = False

    def read(self, preamble: Callable[[int, str], None] | None) -> Genome:
        while self._has_more():
            if self._builder.has_record:
                self._at = self._builder.add_letters(self._chunk, self._at)
                if self._at < len(self._chunk):
                    self._take_interruption()
            else:
                line, content = self._line, self._take_line().strip()
                if content.startswith(b">"):
                    self._start_record(content, line)
                elif preamble:
                    preamble(line, decode(content))
        if not self._builder.has_record:
            raise DataError(f"{self._text.name} holds no sequence; give the genome's FASTA file.")
        return self._builder.finish()

    @property
    def _line(self) -> int:
        return 1 + self._lines_taken + self._builder.line_ends

    def _has_more(self) -> bool:
        if self._at == len(self._chunk):
            self._extend()
        return self._at < len(self._chunk)

    def _extend(self) -> bool:
        """Join the next chunk to what is left of this one."""
        following = next(self._chunks, b"")
        self._byte_before_chunk = self._previous_byte()
        self._chunk, self._at = self._chunk[self._at :] + following, 0
        return bool(following)

    def _previous_byte(self) -> bytes:
        return self._chunk[self._at - 1 : self._at] if self._at else self._byte_before_chunk

    def _take_line(self) -> bytes:
        parts = []
        while self._has_more():
            start = self._at
            line_end = self._chunk.find(b"\n", start)
            self._at = line_end + 1 if line_end >= 0 else len(self._chunk)
            parts.append(self._chunk[start : self._at])
            if parts[-1].endswith(b"\n"):
                self._lines_taken += 1
                break
        return b"".join(parts)

    def _take_interruption(self) -> None:
        """Deal with a header, a comment, or something that has no place in a sequence."""
        while len(self._chunk) - self._at < _LOOKAHEAD and self._extend():
            pass
        line, previous = self._line, self._previous_byte()
        if self._chunk.startswith(b">", self._at):
            if previous.isalpha() and not self._warned_of_joined_line:
                self._warned_of_joined_line = True
                warn(f"{self._text.name}, line {line}: a header follows bases on one line; it starts a new record.")
            self._start_record(self._take_line(), line)
        elif previous == b"\n" and self._chunk.startswith(_COMMENTS, self._at):
            self._take_line()
        else:
            self._skip_invisible(line)

    def _skip_invisible(self, line: int) -> None:
        for mark in _INVISIBLE:
            if self._chunk.startswith(mark, self._at):
                self._at += len(mark)
                return
        raise self._stray_error(line)

    def _stray_error(self, line: int) -> DataError:
        stray = self._chunk[self._at : self._at + _LOOKAHEAD]
        if stray.startswith(b"\0"):
            return self._text.error(line, "the text turns into binary data; download or copy the file again")
        character = stray.decode(errors="replace")[0].replace("\N{REPLACEMENT CHARACTER}", decode(stray[:1]))
        return self._text.error(line, f"{quoted(character)} is no base; remove it, or write N if a base is meant")

    def _start_record(self, header: bytes, line: int) -> None:
        words = header[1:].split(None, 1)
        if not words:
            raise self._text.error(line, "the header has no id; write a name after the '>'")
        if _CONTROL.search(words[0]):
            raise self._text.error(line, f"the id {quoted(decode(words[0]))} holds a control character; remove it")
        name = decode(words[0])
        if name in self._header_lines:
            problem = f"the id {quoted(name)} is already used on line {self._header_lines[name]}"
            raise self._text.error(line, f"{problem}; give each record a first word of its own")
        self._header_lines[name] = line
        self._builder.start_record(name, line, _is_circular(header))


def _is_circular(header: bytes) -> bool | None:
    """What a header says of its record's shape, if anything."""
    stated = _TOPOLOGY.search(header.lower())
    return None if stated is None else stated[1] is not None
