# frozen_string_literal: true

require_relative "check"

module Gizmo
  # Pairs of measurements, to and from the library's array of doubles.
  module Pairs
    BYTES = 16

    # What a pair takes in a result: a small Array, and its place in the large one.
    RESULT_BYTES = 48

    class << self
      def pack(pairs)
        Check.list(pairs, "pairs").each_with_index.flat_map { |pair, index| values(pair, index) }.pack("d*")
      end

      def unpack(raw) = raw.unpack("d*").each_slice(2).to_a

      # The limit in force when the caller sets none.
      def default_limit = Check::MAX_RESULT_BYTES / RESULT_BYTES

      private

      def values(pair, index)
        values = pair.is_a?(Complex) ? pair.rectangular : Array.try_convert(pair)
        return values.map { |value| Check.real(value, "each value of pairs[#{index}]") } if values&.size == 2

        found = values ? "an Array of #{values.size}" : Check.describe(pair)
        raise TypeError, "pairs[#{index}] must be an Array of two numbers or a Complex, not #{found}"
      end
    end
  end
  private_constant :Pairs
end
