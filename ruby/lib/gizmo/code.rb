# frozen_string_literal: true

require_relative "layouts"
require_relative "options"

module Gizmo
  # An integer code, which writes 64-bit values as a bare bit string for formats of your own.
  class Code
    VALUE_SIZE = Layouts::Events::WORD
    CAUSES = {
      InvalidArgumentError => "the code cannot express 0", LimitError => "the length in bits passes 64 bits",
      TruncatedError => "the string ends before the last value", CorruptError => "a value passes 64 bits"
    }.freeze
    private_constant :VALUE_SIZE, :CAUSES

    # :unary, :rice, :golomb, :gamma, :step or :step_gamma.
    attr_reader :name

    # The exponent of :rice, the modulus of :golomb, and otherwise nil.
    attr_reader :parameter

    # The code that takes the fewest bits for these values.
    def self.cheapest(values)
      raw = Check.integers(values, "values")
      Native.check_ractor
      number = FFI::MemoryPointer.new(:uint32)
      parameter = FFI::MemoryPointer.new(:uint64)
      status = Native.gizmo_code_cheapest(raw, raw.bytesize / VALUE_SIZE, number, parameter)
      raise Native.error(status, Native.gizmo_status_message(status)) if status.negative?

      name = Native::CODES.key(number.read_uint32)
      new(name, (parameter.read_uint64 if %i[rice golomb].include?(name)))
    end

    def initialize(name, parameter = nil)
      @number = Check.choice(name, Native::CODES, "the code")
      @name = name
      @parameter = checked(parameter)
      freeze
    end

    # The exact length of these values in bits, without padding.
    def bit_length(values) = measure(Check.integers(values, "values"))

    # Writes the values, and fills the last byte with the +padding+ bit. +limit+ is the most bytes to return.
    def encode(values, padding: 0, limit: nil)
      raw = Check.integers(values, "values")
      Check.integer(padding, "padding", 1)
      size = (measure(raw) + 7) / 8
      limit.nil? ? Check.result_size(size) : Check.limit(size, Check.integer(limit, "limit"), :bytes)
      Native.filled(size) { |out| call(:gizmo_code_encode, raw, raw.bytesize / VALUE_SIZE, padding, out, size) }
    end

    # Reads exactly +count+ values from the start of a String.
    def decode(string, count)
      bytes = Check.bytes(string, "the string")
      # A value takes a bit at least, so one more than the bits is enough to meet the end.
      count = [Check.integer(count, "count"), (bytes.bytesize * 8) + 1].min
      Native.filled(count * VALUE_SIZE) { |raw| call(:gizmo_code_decode, bytes, bytes.bytesize, raw, count) }
            .unpack("Q*")
    end

    def ==(other) = other.is_a?(Code) && name == other.name && parameter == other.parameter
    alias eql? ==

    def hash = [Code, name, parameter].hash
    def to_s = parameter ? "#{name}(#{parameter})" : name.to_s
    def inspect = "#<#{self.class} #{self}>"

    private

    def checked(parameter)
      case name
      when :rice then Check.integer(parameter, "the exponent", Options::MAX_EXPONENT)
      when :golomb then Check.integer(parameter, "the modulus").nonzero? || raise(RangeError, "the modulus is 0")
      else raise ArgumentError, "the #{name} code has no parameter" unless parameter.nil?
      end
    end

    def measure(raw) = call(:gizmo_code_length, raw, raw.bytesize / VALUE_SIZE)

    # These functions have no handle to keep a full message, so the cause is told from the status.
    def call(function, *arguments)
      Native.check_ractor
      result = FFI::MemoryPointer.new(:uint64)
      status = Native.public_send(function, @number, parameter || 0, *arguments, result)
      return result.read_uint64 unless status.negative?

      raise Native.error(status, "#{self}: #{CAUSES[Native::ERRORS[status]] || Native.gizmo_status_message(status)}")
    end
  end
end
