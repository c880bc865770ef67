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
