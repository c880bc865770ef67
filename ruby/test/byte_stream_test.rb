# frozen_string_literal: true

require_relative "helper"

class ByteStreamTest < GizmoTest
  def test_copy_stream_between_files
    bytes = text(20_000) + Random.new(5).bytes(300_000)
    Dir.mktmpdir do |directory|
      plain, packed, copy = %w[plain packed copy].map { File.join(directory, _1) }
      File.binwrite(plain, bytes)
      assert_equal bytes.size, Gizmo::ByteWriter.open(packed, block_size: 100_000) { IO.copy_stream(plain, _1) }
      assert_equal bytes.size, Gizmo::ByteReader.open(packed) { IO.copy_stream(_1, copy) }
      assert_equal [Gizmo.compress(bytes, block_size: 100_000), bytes], [File.binread(packed), File.binread(copy)]
    end
  end

  def test_reads_follow_the_conventions_of_io
    stream = written(Gizmo::ByteWriter) { |writer| assert_equal 6, (writer.flush << "ab").write("cdé", "fg") }
    reader = Gizmo::ByteReader.new(StringIO.new(stream))
    buffer = +"old"
    assert_raises(FrozenError) { reader.read(1, "frozen") }
    assert_same buffer, reader.read(3, buffer)
    assert_equal ["abc", 3, 8], [buffer, reader.pos, reader.length]
    assert_equal ["déf".b, "g", ""], [reader.readpartial(4), reader.read(9), reader.read]
    assert_equal [nil, ""], [reader.read(1, buffer), buffer]
    assert_raises(EOFError) { reader.readpartial(1) }
  end

  def test_seek
    bytes = text(2000)
    stream = Gizmo.compress(bytes, block_size: 1000)
    [stream, StringIO.new(stream)].each do |source|
      reader = Gizmo::ByteReader.new(source)
      [30_000, 5, 12_345, 12_400, 0].each do |position|
        refute_predicate reader, :eof?
        assert_equal bytes[position, 50], reader.seek(position).read(50)
      end
    end
  end

  def test_seek_from_here_and_from_the_end
    reader = Gizmo::ByteReader.new(StringIO.new(Gizmo.compress("0123456789")))
    moves = [[2, IO::SEEK_CUR], [-2, :CUR], [-3, IO::SEEK_END], [4, :SET], [0, :END]]
    assert_equal(["2", "1", "7", "4", nil], moves.map { |move| reader.seek(*move).read(1) })
    reader.pos = 3
    assert_error(Gizmo::InvalidArgumentError, /before the start/) { reader.seek(-4, :CUR) }
    assert_error(Gizmo::InvalidArgumentError, /past the end/) { reader.seek(1, :END) }
    assert_equal "3", reader.getc
    assert_error(Gizmo::StateError, /not known/) { Gizmo::ByteReader.new(trickle(Gizmo.compress("a"))).seek(0, :END) }
  end

  def test_what_is_pushed_back_outlasts_a_scan_but_not_a_seek
    reader = Gizmo::ByteReader.new(StringIO.new(Gizmo.compress("0123456789")))
    reader.ungetc(reader.read(3).tr("0-9", "a-j"))
    assert_equal [10, 0, "a"], [reader.length, reader.pos, reader.getc]
    assert_equal "23", reader.seek(2).read(2)
  end

  def test_readpartial_gives_all_that_is_ready_and_waits_for_no_more
    IO.pipe do |input, output|
      writer = Gizmo::ByteWriter.new(output).tap { _1.sync = true } << ("x" * 5000)
      reader = Gizmo::ByteReader.new(input)
      assert_equal [[false, 4096], [false, 904]], Array.new(2) { [reader.eof?, reader.readpartial(4096).size] }
      writer << "line\né"
      assert_equal ["line\n", 0xc3], [reader.gets, reader.getbyte]
      assert_equal "\xa9".b, reader.readpartial(9)
    end
  end

  def test_readpartial_delivers_what_comes_before_a_fault
    cut = written(Gizmo::ByteWriter) { (_1 << "a").flush }.chop
    [[Gizmo::TruncatedError, cut], [Gizmo::LimitError, Gizmo.compress("ab"), 1]].each do |error, stream, limit|
      reader = Gizmo::ByteReader.new(StringIO.new(stream), limit:)
      assert_equal [false, "a"], [reader.eof?, reader.readpartial(9)]
      assert_raises(error) { reader.readpartial(9) }
    end
  end

  def test_text_that_is_wide_or_broken
    wide = Gizmo.compress("\u0a05\u0100\r\n𝄞".encode("UTF-16LE"))
    assert_equal ["\u0a05\u0100", "𝄞"],
                 Gizmo::ByteReader.new(wide, encoding: "UTF-16LE:UTF-8").readlines(chomp: true)
    broken = "a\xffé\xe2\x82b\xf0"
    reader = Gizmo::ByteReader.new(Gizmo.compress(broken), encoding: "UTF-8")
    assert_equal [*broken.chars, nil], Array.new(8) { reader.getc }
  end

  def test_chomp
    { [] => ["a", "b;", "", "c"], [";"] => ["a\r\nb", "\n\nc\n"], [""] => ["a\r\nb;", "c\n"],
      [nil] => ["a\r\nb;\n\nc\n"], ["\n", 2] => ["a\r", "", "b;", "", "", "c"] }.each do |arguments, lines|
      assert_equal lines, Gizmo::ByteReader.new(Gizmo.compress("a\r\nb;\n\nc\n")).readlines(*arguments, chomp: true)
    end
  end

  def test_lines_longer_than_a_buffer
    lines = ["#{"a" * 65_535}--", "#{"b" * 200_000}--", "c"]
    assert_equal lines, Gizmo::ByteReader.new(Gizmo.compress(lines.join)).readlines("--")
  end

  def test_recovery
    bytes = Random.new(6).bytes(3000)
    losses = []
    stream = damaged(Gizmo.compress(bytes, block_size: 1000))
    reader = Gizmo::ByteReader.new(stream, on_loss: ->(*loss) { losses << loss })
    assert_equal [bytes[0, 1000] + bytes[2000..], [[1000, 1000]]], [reader.read, losses]
  end

  def test_an_empty_stream_joins_others
    assert_equal "a", Gizmo.decompress(written(Gizmo::ByteWriter, &:flush) + Gizmo.compress("a"))
  end
end
