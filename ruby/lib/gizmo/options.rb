# frozen_string_literal: true

require_relative "check"
require_relative "native"

module Gizmo
  # Turns keywords into the library's parameters. One that is nil keeps the library's default.
  module Options
    MAX_EXPONENT = 63
    CHOICES = { format: Native::FORMATS, level: Native::LEVELS, codec: Native::CODECS,
                bit_order: Native::BIT_ORDERS, hint: Native::HINTS, compatibility: Native::COMPATIBILITIES }.freeze

    class << self
      def event_encoder(format: nil, exponent: nil, bit_order: nil, invert: nil, hint: nil, **shared)
        raise ArgumentError, "exponent: needs format: :classic" if exponent && format != :classic

        parameters(format:, exponent:, bit_order:, invert:, hint:).merge(encoder(**shared))
      end

      def byte_encoder(codec: nil, block_size: nil, **shared)
        parameters(codec:, block_size:).merge(encoder(**shared))
      end

      def event_decoder(format: nil, bit_order: nil, invert: nil, keep_terminator: nil, **limits)
        parameters(format:, bit_order:, invert:, keep_terminator:).merge(byte_decoder(**limits))
      end

      def byte_decoder(limit: nil, max_memory: nil, threads: nil)
        parameters(limit:, max_memory:, threads:).transform_keys(limit: :max_output)
      end

      private

      def encoder(level: nil, width: nil, compatibility: nil, threads: nil)
        parameters(level:, width:, compatibility:, threads:)
      end

      def parameters(keywords)
        keywords.compact.to_h { |name, value| [name, number(name, value)] }
      end

      def number(name, value)
        case name
        when *CHOICES.keys then Check.choice(value, CHOICES[name], name)
        when :invert, :keep_terminator then Check.flag(value, name)
        when :exponent then Check.integer(value, name, MAX_EXPONENT)
        else Check.integer(value, name)
        end
      end
    end
  end
  private_constant :Options
end
