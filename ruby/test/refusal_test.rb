# frozen_string_literal: true

require_relative "helper"

class RefusalTest < GizmoTest
  def test_only_booleans_are_events
    [nil, 0, 1, "T", :false, [true], BasicObject.new].each do |event| # rubocop:disable Lint/BooleanSymbol
      assert_error(TypeError, /events\[40\] must be true or false/) { Gizmo.encode(roulette(40).push(event, true)) }
      assert_error(TypeError, /true or false/) { Gizmo::Writer.new(StringIO.new) << event }
    end
    assert_error(TypeError, /must be an Array, not String/) { Gizmo.encode("0101") }
  end

  def test_integers_that_would_wrap_or_round
    stream = Gizmo.encode([true])
    calls = [
      -> { Gizmo.encode([0, _1], layout: :positions) }, -> { Gizmo.encode([_1], layout: :runs) },
      -> { Gizmo.encode([], layout: :positions, length: _1) }, -> { Gizmo.encode("a", layout: :bits, length: _1) },
      -> { Gizmo.decode(stream, limit: _1) }, -> { Gizmo.decompress(stream, max_memory: _1) },
      -> { Gizmo.compress("", block_size: _1) }, -> { Gizmo::Writer.new(StringIO.new).repeat(true, _1) },
      -> { Gizmo::Code.new(:gamma).encode([_1]) }, -> { Gizmo::Code.new(:gamma).decode("", _1) },
      *%i[seek skip read readpartial].map { |name| -> { Gizmo::Reader.new(stream).public_send(name, _1) } }
    ]
    calls.product([[-1, RangeError], [1 << 64, RangeError], [1.5, TypeError]]) do |call, (value, type)|
      assert_error(type, /not #{value}\z/) { call.call(value) }
    end
  end

  def test_bad_options
    assert_error(ArgumentError, /:framed, :classic, not :zip/) { Gizmo.encode([], format: :zip) }
    assert_error(ArgumentError, /layout must be one of/) { Gizmo.decode("", layout: :bytes) }
    assert_error(ArgumentError, /unknown keyword: :codec/) { Gizmo.encode([], codec: :bwt) }
    assert_error(ArgumentError, /needs format: :classic/) { Gizmo.encode([], exponent: 4) }
    assert_error(ArgumentError, /does not apply to runs/) { Gizmo.encode([], layout: :runs, length: 1) }
    assert_error(RangeError, /0 to 63/) { Gizmo.encode([], format: :classic, exponent: 16_725) }
    assert_error(RangeError, /0 to 8, not 9/) { Gizmo.encode("a", layout: :bits, length: 9) }
    assert_error(TypeError, /write method/) { Gizmo::Writer.new("a path") }
    assert_error(TypeError, /read method/) { Gizmo::Reader.new(nil) }
  end

  def test_errors_carry_the_message_of_the_library
    stream = Gizmo.encode(roulette(1000))
    assert_error(Gizmo::InvalidArgumentError, /position/) { Gizmo.encode([2, 2], layout: :positions) }
    assert_error(Gizmo::InvalidArgumentError, /below the length/) { Gizmo.encode([2], layout: :positions, length: 2) }
    assert_error(Gizmo::StateError, /holds events/) { Gizmo.decompress(stream) }
    assert_error(Gizmo::StateError, /holds bytes/) { Gizmo.decode(Gizmo.compress("a")) }
    assert_error(Gizmo::FormatError, /at byte 0/) { Gizmo.decode("PK") }
    assert_error(Gizmo::FormatError, /classic stream was asked/) { Gizmo.decode(stream, format: :classic) }
    assert_error(Gizmo::CorruptError, /at byte \d+/) { Gizmo.decode(damaged(stream)) }
    assert_error(Gizmo::TruncatedError, /empty/) { Gizmo.decode("") }
    assert_error(Gizmo::OpenRunError, /2 trues/) { Gizmo.decode(Gizmo.encode([false, true, true]), layout: :runs) }
  end

  def test_no_cut_or_damaged_stream_decodes
    stream = in_blocks(roulette(900), 300)
    stream.size.times do |offset|
      assert_raises(Gizmo::TruncatedError) { Gizmo.decode(stream[0, offset]) }
      assert_raises(Gizmo::Error) { Gizmo.decode(damaged(stream, offset), format: :framed) }
    end
  end

  def test_the_default_limit_refuses_a_bomb
    bomb = Gizmo.encode([1 << 60], layout: :runs)
    %i[bools bits positions].each do |layout|
      assert_error(Gizmo::LimitError, /pass limit:/) { Gizmo.decode(bomb, layout:) }
    end
    assert_error(Gizmo::LimitError, /pass limit:/) { Gizmo::Reader.new(trickle(bomb)).to_a }
    assert_error(Gizmo::LimitError, /pass 1048576/) { Gizmo.decode(bomb, limit: 1 << 20) }
    assert_raises(Gizmo::LimitError) { Gizmo.decode(Gizmo.encode([1 << 27], layout: :runs)) }
  end

  def test_a_limit_replaces_the_default
    stream = Gizmo.encode([1 << 33], layout: :positions)
    assert_raises(Gizmo::LimitError) { Gizmo.decode(stream, layout: :bits) }
    assert_equal (1 << 30) + 1, Gizmo.decode(stream, layout: :bits, limit: 1 << 34).first.bytesize
  end

  def test_output_may_reach_the_limit_but_not_pass_it
    stream = Gizmo.compress("abc" * 1000)
    assert_equal 3000, Gizmo.decompress(stream, limit: 3000).size
    assert_raises(Gizmo::LimitError) { Gizmo.decompress(stream, limit: 2999) }
    assert_raises(Gizmo::LimitError) { Gizmo::ByteReader.new(stream, limit: 2999).read }
    assert_raises(Gizmo::LimitError) { Gizmo.decompress(stream, max_memory: 100) }
  end
end
