"""What can go wrong. The native module raises these by name."""


class Error(Exception):
    """The parent of the errors that gizmo reports."""


class InvalidArgumentError(Error, ValueError):
    """An argument, or a value in an array, was refused."""


class StateError(Error, ValueError):
    """The call does not suit what the stream holds, or the state of the object."""


class FormatError(Error):
    """The input is not a gizmo stream."""


class UnsupportedError(Error):
    """The stream needs a newer gizmo."""


class CorruptError(Error):
    """The stream is damaged."""


class TruncatedError(Error):
    """The input ends before the stream does.

    It is no `EOFError`, which loops such as those around `pickle.load` take for a proper end.
    """


class LimitError(Error):
    """A limit on output, memory or length would be passed."""


for _kind in (Error, *Error.__subclasses__()):
    _kind.__module__ = "gizmo_codec"
