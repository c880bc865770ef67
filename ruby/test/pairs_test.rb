# frozen_string_literal: true

require_relative "helper"

class PairsTest < GizmoTest
  def test_every_pair_comes_back_within_the_bound
    random = Random.new(3)
    pairs = Array.new(2000) { [random.rand(-90.0..90.0), random.rand(-180.0..180.0)] }
    restored = Gizmo.restore_pairs(Gizmo.quantize_pairs(pairs, max_error: 0.01))
    errors = pairs.zip(restored).map { |(x, y), (near_x, near_y)| Math.hypot(x - near_x, y - near_y) }
    assert_equal 2000, restored.size
    assert_includes 0.009..0.01, errors.max
  end

  def test_any_real_numbers_and_complex_ones_give_the_same_stream
    stream = Gizmo.quantize_pairs([[1.0, -2.0], [0.5, 4.0]], max_error: 0.25)
    assert_equal stream, Gizmo.quantize_pairs([[1, -2], [1r / 2, 4]], max_error: 1r / 4)
    assert_equal stream, Gizmo.quantize_pairs([Complex(1, -2), Complex(0.5, 4)], max_error: 0.25)
    assert_equal stream, Gizmo.quantize_pairs({ 1 => -2, 0.5 => 4 }, max_error: 0.25)
  end

  def test_streams_join_and_come_from_strings_ios_and_paths
    assert_empty Gizmo.restore_pairs(Gizmo.quantize_pairs([], max_error: 1))
    stream = Gizmo.quantize_pairs([[0, 0]], max_error: 1) * 2
    in_directory do |directory|
      (directory / "track.gzm").binwrite(stream)
      [stream, StringIO.new(stream), directory / "track.gzm"].each do |source|
        assert_equal [[0.0, 0.0]] * 2, Gizmo.restore_pairs(source, limit: 2, threads: 2)
      end
    end
  end

  def test_a_refused_pair_is_named
    { Float::NAN => /pair 1,.*NaN/, -Float::INFINITY => /pair 1,.*infinity/, 1e20 => /pair 1,.*too fine/ }
      .each do |value, message|
        assert_error(Gizmo::InvalidArgumentError, message) { Gizmo.quantize_pairs([[0, 0], [0, value]], max_error: 1) }
      end
    [nil, 5, [1], [1, 2, 3], [1, "2"], [nil, 2], [1i, 2]].each do |pair|
      assert_error(TypeError, /pairs\[1\]/) { Gizmo.quantize_pairs([[0, 0], pair], max_error: 1) }
    end
  end

  def test_a_bad_bound_is_refused
    [0, -1, Float::NAN, Float::INFINITY].each do |max_error|
      assert_error(Gizmo::InvalidArgumentError, /above zero/) { Gizmo.quantize_pairs([], max_error:) }
    end
    assert_error(TypeError, /max_error/) { Gizmo.quantize_pairs([], max_error: "1") }
  end

  def test_a_bad_stream_is_refused
    stream = Gizmo.quantize_pairs(Array.new(100) { [_1, _1 * _1] }, max_error: 0.1)
    assert_error(Gizmo::LimitError, /pairs/) { Gizmo.restore_pairs(stream, limit: 99) }
    assert_raises(Gizmo::CorruptError) { Gizmo.restore_pairs(damaged(stream)) }
    assert_raises(Gizmo::TruncatedError) { Gizmo.restore_pairs(stream.chop) }
    assert_raises(TypeError) { Gizmo.restore_pairs(nil) }
    assert_error(Gizmo::StateError, /bytes, not pairs/) { Gizmo.restore_pairs(Gizmo.compress("a")) }
    assert_error(Gizmo::StateError, /pairs of measurements, not events/) { Gizmo.decode(stream) }
    assert_error(Gizmo::StateError, /pairs of measurements, not bytes/) { Gizmo.decompress(stream) }
  end

  def test_a_refused_result_is_larger_than_the_default_limit
    stream = Gizmo.quantize_pairs([[0, 0]] * 65_536, max_error: 1) * 342
    assert_error(Gizmo::LimitError, /22369621/) { Gizmo.restore_pairs(stream) }
  end
end
