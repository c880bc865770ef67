# frozen_string_literal: true

require_relative "helper"
require "set"

class EnumerableTest < GizmoTest
  def test_each_gives_the_stream_that_its_array_gives
    events = roulette(70_000)
    positions = positions_of(events)
    { bools: [events.each, events.lazy.map(&:itself), Gizmo::Reader.new(Gizmo.encode(events))],
      runs: [3..9, [2, 0].cycle(3)],
      positions: [positions.each, 5..9, 5...9, 0..0, 5...5, 9..5, (1..99).step(7)] }.each do |layout, inputs|
      inputs.each do |input|
        stream = Gizmo.encode(input, layout:)
        input.rewind if input.is_a?(Gizmo::Reader)
        assert_equal Gizmo.encode(input.to_a, layout:), stream
      end
    end
  end

  def test_a_set_of_positions_is_sorted
    assert_equal [[2, 9], 12], Gizmo.decode(Gizmo.encode(Set[9, 2], layout: :positions, length: 12), layout: :positions)
    assert_equal [false, true, true], Gizmo.decode(written { _1.write(Set[2, 1], layout: :positions) })
  end

  def test_a_range_of_any_size
    stream = written do |writer|
      writer.write(5...(10**15), layout: :positions)
      writer.write((10**16)..(10**17), layout: :positions, length: 10**18)
    end
    reader = Gizmo::Reader.new(stream, layout: :positions)
    assert_equal [10**18, (10**15) - 5 + (9 * (10**16)) + 1, [5, 6]], [reader.length, reader.trues, reader.read(2)]
  end

  def test_codes_take_them_too
    assert_equal [1, 2, 3], Gizmo::Code.new(:gamma).then { _1.decode(_1.encode(1..3), 3) }
  end

  def test_bad_ranges_write_nothing
    stream = written do |writer|
      writer << true
      { (1..) => RangeError, (1..).step(2) => RangeError, (-1..4) => RangeError, (1..(1 << 64)) => RangeError,
        (..4) => RangeError, (1.5..4) => TypeError, ("a".."c") => TypeError, (0..4) => Gizmo::InvalidArgumentError,
        (1..10) => Gizmo::InvalidArgumentError, [1, 10].each => Gizmo::InvalidArgumentError,
        Set[1, nil] => TypeError }.each do |positions, error|
        assert_raises(error) { writer.write(positions, layout: :positions, length: 10) }
      end
    end
    assert_equal [true], Gizmo.decode(stream)
  end

  def test_a_bad_item_is_named_by_its_index
    assert_error(TypeError, /events\[70000\]/) { Gizmo.encode(roulette(70_000).chain([nil])) }
    assert_error(RangeError, /runs\[70000\]/) { Gizmo.encode((1..70_000).chain([-1]), layout: :runs) }
    assert_error(ArgumentError, /does not apply/) { Gizmo.encode([].each, length: 1) }
  end
end
