# frozen_string_literal: true

require_relative "check"

module Gizmo
  # Converts between an Array of booleans and a byte an event. A block call for each event would cost
  # more than all the rest, so both ways go by groups of events.
  module Booleans
    WORD_BITS = 32
    EVENTS_OF_BYTE = Array.new(256) { |byte| Array.new(8) { |bit| byte[bit] == 1 }.freeze }.freeze

    class << self
      def pack(events, first)
        events = Check.list(events, "events")
        digits = words(events).pack("V*").unpack1("b#{events.size}").force_encoding(Encoding::BINARY)
        # All are booleans if as many are true as are not false. Otherwise, find the one to blame.
        unless events.count(true) == digits.count("1")
          events.each.with_index(first) { |event, index| Check.flag(event, "events[#{index}]") }
        end
        digits.tap { digits.tr!("01", "\0\1") }
      end

      def unpack(bools)
        events = []
        [bools].pack("b*").each_byte { |byte| events.concat(EVENTS_OF_BYTE[byte]) }
        events.pop(events.size - bools.bytesize)
        events
      end

      private

      def words(events)
        whole, rest = events.size.divmod(WORD_BITS)
        last = events.last(rest).fill(false, rest...WORD_BITS)
        Array.new(whole) { |index| word(*events[index * WORD_BITS, WORD_BITS]) } << word(*last)
      end

      # A bit for each event, which is 0 only for false. Parameters are the cheapest variables to fill and read.
      class_eval <<~RUBY, __FILE__, __LINE__ + 1
        # def word(e0, e1, ...)
        #   bits = 4294967295
        #   bits -= 1 unless e0 || e0.nil?; bits -= 2 unless e1 || e1.nil?; ...
        #   bits
        # end
        def word(#{Array.new(WORD_BITS) { |bit| "e#{bit}" }.join(", ")})
          bits = #{(1 << WORD_BITS) - 1}
          #{Array.new(WORD_BITS) { |bit| "bits -= #{1 << bit} unless e#{bit} || e#{bit}.nil?" }.join("; ")}
          bits
        end
      RUBY
    end
  end
  private_constant :Booleans
end
