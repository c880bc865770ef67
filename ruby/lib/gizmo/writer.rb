# frozen_string_literal: true

require_relative "stream_writer"

module Gizmo
  # Encodes events onto an IO.
  class Writer < StreamWriter
    def initialize(io, **options)
      super(io, Options.event_encoder(**options))
      @waiting = "".b
    end

    # Adds one event. Events wait in Ruby until they make a batch.
    def <<(event)
      flag = Check.flag(event, "an event")
      locked { step { nil } if (@waiting << flag).bytesize >= Handle::BUFFER_SIZE }
      self
    end

    # Adds events in any layout. +length+ is as for Gizmo.encode, and for positions counts from the stream's start.
    def write(events, layout: :bools, length: nil)
      batch = Layouts.named(layout).batch(events, length)
      locked do
        falses = batch.total ? falses_after(batch) : 0
        step { @handle.write(batch, @io) }
        repeat(false, falses)
      end
    end

    # Adds one event +count+ times, in no more time than once.
    def repeat(event, count)
      flag = Check.flag(event, "an event")
      Check.integer(count, "count")
      step { @handle.repeat(flag, count, @io) }
      self
    end

    private

    def falses_after(batch)
      falses = batch.total - batch.layout.position_after(batch.raw, 0, batch.items, pos)
      falses.negative? ? raise(InvalidArgumentError, "invalid argument: a position is not below the length") : falses
    end

    # Whatever else the encoder is asked, the waiting events come first.
    def step
      super do
        waiting = @waiting
        @waiting = "".b
        @handle.write(Layouts::Batch.new(Layouts.named(:bools), waiting, waiting.bytesize), @io)
        yield
      end
    end
  end
end
