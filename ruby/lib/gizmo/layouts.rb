# frozen_string_literal: true

require "set"
require_relative "booleans"
require_relative "native"
require_relative "sources"

module Gizmo
  # How each layout looks in Ruby and in C. An item is an event, a run, a position or a byte, and `raw`
  # is a String of items as C has them.
  module Layouts
    # Checked input: +items+ items in +raw+. +total+ is the number of events, if the caller gave it.
    Batch = Struct.new(:layout, :raw, :items, :total)

    # Ordinary bytes, and what the other layouts share with them.
    class Bytes
      def name = :bytes
      def content = :bytes
      def raw_size(items) = items
      def result_size(items) = raw_size(items)
      def items_in(length, _trues) = length
      def pack(data) = Check.bytes(Sources.content(data), name)
      def unpack(raw) = raw
      def item(raw, offset) = raw.getbyte(offset)

      def batch(data, length)
        raise ArgumentError, "length: does not apply to #{name}" if length

        raw = pack(data)
        Batch.new(self, raw, raw.bytesize / raw_size(1))
      end

      # The arguments by which C takes +count+ items from +first+ on.
      def arguments(raw, first, count) = [first.zero? ? raw : raw.byteslice(raw_size(first)..), count]

      # The name of the function that encodes a whole batch, and its arguments.
      def one_call(batch) = [:gizmo_compress, batch.raw, batch.items]

      # The position after those items, if they start at +position+.
      def position_after(_raw, _first, count, position) = position + count

      # What is left of items that start at +position+ once those before +target+ go, and the trues that went.
      def cut(raw, position, target) = [raw.byteslice((target - position)..), 0]
    end

    # What the layouts of events share.
    class Events < Bytes
      # An element of an Array, or a uint64_t.
      WORD = 8

      def content = :events
      def result_size(items) = items * WORD
      def one_call(batch) = [:"gizmo_encode_#{name}", batch.raw, batch.items]

      # Whether the items are better taken a slice at a time than made into one batch.
      def piecemeal?(data) = (data in Enumerable) && !(data in Array)

      # Whether one of the library's one-call functions can take them.
      def one_call?(data) = !piecemeal?(data)
    end

    # An Array of true and false.
    class Bools < Events
      def name = :bools
      def pack(data, first = 0) = Booleans.pack(data, first)
      def unpack(raw) = Booleans.unpack(raw)
      def item(raw, offset) = raw.getbyte(offset) == 1
      def cut(raw, position, target) = [super.first, raw.byteslice(0, target - position).count("\1")]
    end

    # A String of packed events.
    class Bits < Events
      def name = :bits
      def raw_size(items) = (items + 7) / 8
      def result_size(items) = raw_size(items)
      def arguments(raw, first, count) = [raw, first, count]
      def piecemeal?(_data) = false

      def batch(data, length)
        raw = pack(data)
        most = raw.bytesize * 8
        Batch.new(self, raw, Check.integer(length.nil? ? most : length, "length", most))
      end
    end

    # Bits for a reader, which can stop in mid-byte. They are bools until it hands them over.
    class BitsFromBools < Bools
      def initialize(bit_order)
        super()
        @directive = bit_order == :msb_first ? "B*" : "b*"
      end

      def result_size(items) = items
      def unpack(raw) = [[raw].pack(@directive), raw.bytesize]
    end

    # What runs and positions share.
    class Integers < Events
      def raw_size(items) = items * WORD
      def pack(data, first = 0) = Check.integers(data, name, first)
      def unpack(raw) = raw.unpack("Q*")
      def item(raw, offset) = raw.unpack1("Q", offset:)
    end

    # An Array of the counts of trues before each false.
    class Runs < Integers
      def name = :runs
      def items_in(length, trues) = length - trues

      def position_after(raw, first, count, position)
        position + count + raw.unpack("Q#{count}", offset: raw_size(first)).sum
      end

      def cut(raw, position, target)
        left = target - position
        runs = unpack(raw)
        rest = runs.drop_while { |run| run < left && (left -= run + 1) }
        rest[0] -= left unless rest.empty?
        [rest.pack("Q*"), target - position - (runs.size - rest.size)]
      end
    end

    # An Array of the indices of the trues.
    class Positions < Integers
      def name = :positions
      def items_in(_length, trues) = trues
      def piecemeal?(data) = super && !data.is_a?(Set)
      def pack(data, first = 0) = (data in Set) ? super.unpack("Q*").sort!.pack("Q*") : super
      def one_call(batch) = [*super, batch.total || position_after(batch.raw, 0, batch.items, 0)]

      def batch(data, length)
        super(data, nil).tap { |batch| batch.total = Check.integer(length, "length") unless length.nil? }
      end

      def position_after(raw, first, count, position)
        count.zero? ? position : [item(raw, raw_size(first + count - 1)) + 1, Check::MAX_INTEGER].min
      end

      def cut(raw, _position, target)
        trues = values(raw).count { |position| position < target }
        [raw.byteslice(raw_size(trues)..), trues]
      end

      private

      def values(raw) = unpack(raw)
    end

    # A String of the indices of the trues, as pack("L*") makes it.
    class Positions32 < Positions
      def name = :positions32
      def raw_size(items) = items * 4
      def result_size(items) = raw_size(items)
      def unpack(raw) = raw
      def item(raw, offset) = raw.unpack1("L", offset:)
      def piecemeal?(_data) = false
      def one_call?(_data) = false

      # It makes a copy, since a part of a longer String may not be aligned.
      def pack(data)
        raw = "".b << Check.bytes(Sources.content(data), name)
        return raw if (raw.bytesize % raw_size(1)).zero?

        raise ArgumentError, "#{name} must be 4 bytes each, and these are #{raw.bytesize} bytes in all"
      end

      private

      def values(raw) = raw.unpack("L*")
    end

    BYTES = Bytes.new.freeze
    EVENTS = [Bools, Bits, Runs, Positions, Positions32].map { _1.new.freeze }.to_h { [_1.name, _1] }.freeze

    def self.named(name) = Check.choice(name, EVENTS, "layout")
  end
  private_constant :Layouts
end
