# frozen_string_literal: true

require_relative "stream_writer"

module Gizmo
  # Encodes events onto an IO.
  class Writer < StreamWriter
    def initialize(io, **options)
      parameters = Options.event_encoder(**options)
      if options[:format] == :classic && Files.appending?(io)
        raise InvalidArgumentError, "invalid argument: a classic stream cannot be appended to a file that is not " \
                                    "empty, since the whole would decode to other events; use the framed format"
      end

      super(io, parameters)
      @waiting = "".b
    end

    def pos = locked { super + @waiting.bytesize }

    # Adds one event. Events wait in Ruby until they make a batch.
    def <<(event)
      flag = Check.flag(event, "an event")
      locked do
        take_over unless @sink.ours?
        step { nil } if (@waiting << flag).bytesize >= Handle::BUFFER_SIZE
      end
      self
    end

    # Adds events in any layout. +length+ is as for Gizmo.encode, and for positions counts from the stream's start.
    def write(events, layout: :bools, length: nil)
      layout = Layouts.named(layout)
      is_piecemeal = layout.piecemeal?(events)
      batch = layout.batch(is_piecemeal ? [] : events, length)
      writing do
        write_pieces(events, batch) if is_piecemeal
        write_batch(batch)
      end
    end

    # Adds one event +count+ times, in no more time than once.
    def repeat(event, count)
      flag = Check.flag(event, "an event")
      Check.integer(count, "count")
      writing { step { @handle.repeat(flag, count, @sink) } }
      self
    end

    private

    def write_batch(batch)
      falses = batch.total ? falses_after(batch.layout.position_after(batch.raw, 0, batch.items, pos), batch.total) : 0
      step { @handle.write(batch, @sink) }
      repeat(false, falses)
    end

    # +ending+ is an empty batch, with the layout and the length.
    def write_pieces(events, ending)
      if ending.layout.name == :positions && events.is_a?(Range)
        write_span(events,
                   ending)
      else
        write_slices(events, ending)
      end
    end

    def write_slices(items, ending)
      layout = ending.layout
      done = 0
      Check.finite(items, layout.name).each_slice(Handle::BUFFER_SIZE) do |slice|
        raw = layout.pack(slice, done)
        done += slice.size
        falses_after(layout.position_after(raw, 0, slice.size, pos), ending.total) if ending.total
        write_batch(Layouts::Batch.new(layout, raw, slice.size))
      end
    end

    # The library judges the first position, and the rest are one repeat.
    def write_span(range, ending)
      first, count = Check.span(range, "positions")
      return if count.zero?

      falses_after(first + count, ending.total) if ending.total
      write_batch(ending.layout.batch([first], nil))
      repeat(true, count - 1)
    end

    def falses_after(position, total)
      return total - position if position <= total

      raise InvalidArgumentError, "invalid argument: a position is not below the length"
    end

    # Whatever else the encoder is asked, the waiting events come first.
    def step
      super do
        waiting = @waiting
        @waiting = "".b
        @handle.write(Layouts::Batch.new(Layouts.named(:bools), waiting, waiting.bytesize), @sink)
        yield
      end
    end
  end
end
