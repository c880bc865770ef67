# frozen_string_literal: true

module Gizmo
  # The parent of the errors that the library reports.
  class Error < StandardError; end

  # An argument was refused. The writer or reader is still usable.
  class InvalidArgumentError < Error; end

  # The call does not suit the state of the writer or reader, or what the stream holds.
  class StateError < Error; end

  # The input is not a gizmo stream, or not of the format asked for.
  class FormatError < Error; end

  # The stream needs a newer gizmo.
  class UnsupportedError < Error; end

  # The stream is damaged.
  class CorruptError < Error; end

  # The input ends before the stream does.
  class TruncatedError < Error; end

  # Runs were asked for, and the events end in trues that no false closes.
  class OpenRunError < Error; end

  # A limit on output, memory or length would be passed.
  class LimitError < Error; end

  # An allocation failed in the library.
  class MemoryError < Error; end

  # A bug in gizmo.
  class InternalError < Error; end
end
