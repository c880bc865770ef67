# frozen_string_literal: true

require_relative "stream_reader"

module Gizmo
  # Decodes events from an IO or a String, in one layout.
  class Reader < StreamReader
    include Enumerable

    def initialize(source, layout: :bools, on_loss: nil, **options)
      held = layout == :bits ? Layouts::BitsFromBools.new(options[:bit_order]) : Layouts.named(layout)
      super(source, held, Options.event_decoder(**options), on_loss)
    end

    # Yields each event, run or position from here on, as soon as it arrives.
    def each
      return enum_for(:each) unless block_given?

      until (item = locked { @cursor.backlog.shift if @cursor.ready?(Check::MAX_INTEGER) }).nil?
        yield item
      end
      self
    end

    # The rest, under the same limit as +read+.
    def to_a
      locked { @cursor.gather(Check::MAX_INTEGER) }
      super
    end

    # Passes over at most +count+ events, and returns the number of trues among them.
    def skip(count)
      Check.integer(count, "count")
      locked { @cursor.pass_to([@cursor.position + count, Check::MAX_INTEGER].min) }
    end

    # The number of trues in the whole stream. It is known when +length+ is, unless some were lost.
    def trues = locked { @cursor.totals&.last }

    # What the stream says it was made from, or nil.
    def hint = Native::HINTS.key(locked { @cursor.heading(:hint) })
  end
end
