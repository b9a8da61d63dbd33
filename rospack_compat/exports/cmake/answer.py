"""What CMake says that a program needs in order to use a package."""

from typing import NamedTuple

from rospack_compat.exports.flags import CxxStandard, Flags
from rospack_compat.exports.words import flags_from_words


class CMakeAnswer(NamedTuple):
    """Each field is a list of strings, so that a cache file can hold it as it is."""

    compiler_words: list[str]
    linker_words: list[str]
    cxx_standard: list[str]
    """The year, if a standard is needed, and then its option, if the compiler needs one."""
    cmake_files: list[str]
    warnings: list[str]

    def flags(self) -> Flags:
        standard = CxxStandard(int(self.cxx_standard[0]), *self.cxx_standard[1:]) if self.cxx_standard else None
        flags = flags_from_words(self.compiler_words, self.linker_words)
        return flags._replace(cxx_standard=standard, cmake_files=self.cmake_files, warnings=self.warnings)
