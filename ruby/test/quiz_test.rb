# frozen_string_literal: true

require_relative "helper"
require "00111_gizmo"

class QuizTest < GizmoTest
  include SecretAgent00111CommunicationGizmo

  Quiz = SecretAgent00111CommunicationGizmo

  def test_rle_and_unrle
    events = [true, true, false, false, true, false].freeze
    assert_equal [[2, 0, 1], events, []], [Quiz.rle(events), Quiz.unrle([2, 0, 1].freeze), unrle([])]
    assert_raises(UndefinedRLE) { rle([]) }
    assert_raises(UndefinedRLE) { rle([false, true]) }
  end

  def test_the_classic_vectors
    rows = File.readlines(File.join(ROOT, "tests/streams/classic.tsv"), chomp: true).drop(1).map { _1.split("\t") }
    vectors = rows.map { |exponent, runs, hex| [Integer(exponent), runs.scan(/\d+/).map(&:to_i), [hex].pack("H*")] }
    vectors.select { |_, runs, _| runs.sum < 1 << 20 }.each do |exponent, runs, stream|
      events = runs.flat_map { ([true] * _1) << false }[...-1].freeze
      assert_equal [stream, events], [Quiz.encode(events, exponent), Quiz.decode(stream.freeze)]
      assert_equal stream, events.inject(Encoder.new(exponent, StringIO.new), :<<).finish.string
    end
  end

  def test_each_byte_is_written_once_it_is_whole
    [0, 4, 9, 40].each do |exponent|
      io = StringIO.new
      encoder = Encoder.new(exponent, io)
      assert_equal exponent.chr, io.string
      runs_of(roulette(2000) << false).inject(8) do |bits, run|
        run.times { encoder << true }
        encoder << false
        (bits + (run >> exponent) + 1 + exponent).tap { assert_equal _1 / 8, io.string.bytesize }
      end
    end
  end

  def test_a_string_that_grows_a_byte_at_a_time
    [0, 4].each do |exponent|
      events = roulette(1000)
      decoder = Decoder.new(StringIO.new(shared = "".b))
      assert_raises(ExponentUndefined) { decoder.exponent }
      assert_empty decoder.read
      batches = encode(events, exponent).bytes.map { |byte| (shared << byte) && decoder.exponent && decoder.read }
      assert_equal [exponent, events + [false], []], [decoder.exponent, batches.flatten, decoder.read]
      refute_includes batches.map(&:last), true
    end
  end

  def test_a_pipe_is_not_waited_for
    IO.pipe do |input, output|
      output.sync = false
      decoder = Decoder.new(input)
      assert_raises(ExponentUndefined) { decoder.exponent }
      encoder = Encoder.new(7, output)
      assert_equal [[], 7], [decoder.read, decoder.exponent]
      encoder << true << false << true
      assert_equal [[true, false], []], [decoder.read, decoder.read]
      encoder.finish
      assert_equal [true, false], decoder.read
    end
  end

  def test_bad_input
    assert_raises(TypeError) { encode([true], nil) }
    assert_raises(RangeError) { Encoder.new(64, StringIO.new) }
    assert_raises(Gizmo::TruncatedError) { decode("\x04\xff") }
    assert_raises(Gizmo::FormatError) { Decoder.new(StringIO.new("\x40")).exponent }
    assert_raises(Gizmo::LimitError) { unrle([1 << 60]) }
    assert_raises(Gizmo::LimitError) { Decoder.new(StringIO.new("\x3f\x40#{"\0" * 7}")).read }
  end

  def test_a_program_may_name_it_gizmo
    program = "Gizmo = SecretAgent00111CommunicationGizmo; p Gizmo.decode(Gizmo.encode([true], 4))"
    assert_equal "[true]\n", run!(RbConfig.ruby, "-I#{ROOT}/ruby/lib", "-r00111_gizmo", "-e", program)
  end
end
