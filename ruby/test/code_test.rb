# frozen_string_literal: true

require_relative "helper"

class CodeTest < GizmoTest
  PATTERNS = {
    [:unary] => { 3 => "1110" }, [:rice, 4] => { 37 => "1100101" }, [:golomb, 25] => { 6 => "00110", 49 => "1011111" },
    [:gamma] => { 1 => "0", 4 => "11000", 9 => "1110001" }, [:step] => { 2 => "10", 3 => "1100", 10 => "11111101" },
    [:step_gamma] => { 9 => "1100001", 129 => "1111010000001" }
  }.freeze

  def test_bit_patterns
    PATTERNS.each do |arguments, patterns|
      code = Gizmo::Code.new(*arguments)
      digits = patterns.values.join
      assert_equal digits.size, code.bit_length(patterns.keys)
      assert_equal [digits].pack("B*"), code.encode(patterns.keys)
      assert_equal [digits + ("1" * (-digits.size % 8))].pack("B*"), code.encode(patterns.keys, padding: 1)
      assert_equal patterns.keys, code.decode([digits].pack("B*"), patterns.size)
    end
  end

  def test_the_extremes
    code = Gizmo::Code.new(:gamma)
    assert_equal [(1 << 64) - 1], code.decode(code.encode([(1 << 64) - 1]), 1)
    assert_equal ["", []], [code.encode([]), code.decode("", 0)]
  end

  def test_the_cheapest_code
    runs = runs_of(roulette(20_000) << false)
    cheapest = Gizmo::Code.cheapest(runs)
    assert_equal (1..64).map { Gizmo::Code.new(:golomb, _1).bit_length(runs) }.min, cheapest.bit_length(runs)
    assert_equal [Gizmo::Code.new(:unary)], [Gizmo::Code.cheapest([0, 0, 1]), Gizmo::Code.new(:unary)].uniq
    refute_equal Gizmo::Code.new(:rice, 1), Gizmo::Code.new(:rice, 2)
  end

  def test_bad_parameters
    assert_raises(ArgumentError) { Gizmo::Code.new(:huffman) }
    assert_raises(ArgumentError) { Gizmo::Code.new(:gamma, 1) }
    assert_error(TypeError, /exponent/) { Gizmo::Code.new(:rice) }
    assert_error(RangeError, /exponent/) { Gizmo::Code.new(:rice, 64) }
    assert_error(RangeError, /modulus/) { Gizmo::Code.new(:golomb, 0) }
    assert_error(RangeError, /padding/) { Gizmo::Code.new(:unary).encode([], padding: 2) }
  end

  def test_bad_values
    unary, gamma = %i[unary gamma].map { Gizmo::Code.new(_1) }
    assert_error(Gizmo::InvalidArgumentError, /gamma.*express 0/) { gamma.encode([0]) }
    assert_error(Gizmo::LimitError, /pass limit:/) { unary.encode([1 << 40]) }
    assert_error(Gizmo::LimitError, /pass 1/) { unary.encode([8], limit: 1) }
    assert_error(Gizmo::LimitError, /64 bits/) { unary.bit_length([1 << 63] * 2) }
    assert_error(Gizmo::TruncatedError, /ends before/) { unary.decode("\0", 1 << 60) }
    assert_error(Gizmo::CorruptError, /64 bits/) { gamma.decode(("\xff" * 9) + ("\0" * 20), 1) }
  end
end
