# frozen_string_literal: true

require_relative "helper"
require "zlib"

# The same calls must give the same results on gizmo's byte streams and on Zlib's.
class ZlibTest < GizmoTest
  TEXT = "été\n\n\nun;deux\r\n€uro;;𝄞\n\nlast"
  # Those of gzip's header, trailer and inflater, and +to_io+, by which callers would get round the decompression.
  GZIP_ONLY = %i[total_in total_out comment comment= crc level mtime mtime= orig_name orig_name= os_code unused
                 to_io].freeze
  LINE_ARGUMENTS = [[], [nil], [";"], [";;"], ["€"], [""], [1], [3], [-1], [nil, 2], [nil, 9], [";", 4],
                    ["\n", nil]].freeze
  READS = [
    *LINE_ARGUMENTS.product(%i[gets readline]).map { |arguments, name| [name, *arguments] },
    [:gets, 0], [:getc], [:readchar], [:eof?], [:eof], [:pos], [:tell], [:lineno], [:lineno=, 7], [:read, 0],
    [:ungetc, "é"], [:ungetc, "x\ny"], [:ungetc, 65], [:ungetbyte, 10], [:ungetbyte, "ab"], [:external_encoding]
  ].freeze
  BYTE_READS = [[:getbyte], [:readbyte], [:read, 1], [:read, 5], [:ungetbyte, 0x1ff]].freeze

  def test_no_method_is_missing
    assert_empty Zlib::GzipWriter.instance_methods - Gizmo::ByteWriter.instance_methods - GZIP_ONLY
    assert_empty Zlib::GzipReader.instance_methods - Gizmo::ByteReader.instance_methods - GZIP_ONLY
  end

  def test_random_calls_on_text
    200.times { |seed| assert_same_calls(READS, seed, encoding: "UTF-8") }
  end

  def test_random_calls_on_bytes
    200.times { |seed| assert_same_calls(READS + (BYTE_READS * 3), seed, encoding: "BINARY") }
  end

  def test_iterators
    LINE_ARGUMENTS.product(%i[each each_line readlines]) do |arguments, name|
      assert_same_reading(TEXT, [name, arguments].inspect, encoding: "UTF-8") do |io|
        lines = []
        result = io.public_send(name, *arguments) { |line| lines << line }
        [lines, result.equal?(io) || result, io.lineno]
      end
    end
    %i[each_char each_byte each_line].each do |name|
      assert_same_reading { |io| [io.public_send(name).first(3), io.public_send(name) { nil }.nil?, io.eof?] }
    end
    assert_same_reading { |io| [io.first(2), io.map(&:bytesize), io.rewind && io.lineno, io.gets] }
  end

  def test_encodings
    latin = "été\nà Paris\nfin ñ".encode("ISO-8859-1")
    [{ encoding: "ISO-8859-1" }, { encoding: Encoding::ISO_8859_1 }, { encoding: "ISO-8859-1:UTF-8" },
     { external_encoding: "ISO-8859-1", internal_encoding: "UTF-8" }].each do |options|
      assert_same_reading(latin, **options) { [_1.external_encoding, _1.gets, _1.read(2), _1.read] }
      assert_same_writing(**options) { [_1.write("é"), _1.puts("à")] }
    end
    assert_same_reading(encoding: "UTF-8") { [_1.getc.encoding, _1.read(2).encoding] }
    assert_same_reading("a\xffb", encoding: "UTF-8:UTF-16LE", invalid: :replace, replace: "?", &:read)
  end

  def test_writes
    recursive = [1].tap { _1 << _1 }
    [[], [nil], [[]], %W[a\n é], [["b", [3, nil]], :c], [recursive], ["\xff".b, "é"], [1.5, ""]].each do |objects|
      assert_same_writing { |io| [io.puts(*objects), io.write("-", *objects), io.print("-", *objects), io.pos] }
    end
    assert_same_writing { |io| [io.printf("%<n>03d;", n: 5), io.putc("zy"), io.putc(0x141), io.tell] }
    assert_same_writing { |io| [(io << 1 << nil << :a).equal?(io), io.flush(Zlib::SYNC_FLUSH).equal?(io)] }
    assert_same_writing { |io| [io.sync, io.sync = 1, io.sync, io.write("a"), io.flush(Zlib::NO_FLUSH).closed?] }
  end

  private

  def assert_same_calls(calls, seed, **options)
    random = Random.new(seed)
    chosen = [[:getc], [:read, 4]] + Array.new(12) { calls.sample(random:) }
    assert_same_reading(TEXT, chosen.inspect, **options) { |io| chosen.map { |call| outcome(io, *call) } }
  end

  # Zlib cannot count back from before the start.
  def outcome(io, name, *arguments)
    io.public_send(name, *arguments).then { |result| %i[pos tell].include?(name) ? result % (1 << 32) : result }
  rescue EOFError => e
    e.class
  end

  # Blocks of three bytes cut every separator and character somewhere.
  def assert_same_reading(text = TEXT, message = nil, **options)
    expected = described(yield Zlib::GzipReader.new(StringIO.new(Zlib.gzip(text)), **options))
    [Gizmo.compress(text), trickle(Gizmo.compress(text, block_size: 3))].each do |source|
      assert_equal expected, described(yield Gizmo::ByteReader.new(source, **options)), message
    rescue Gizmo::StateError => e
      assert_match(/cannot seek/, e.message)
      refute_kind_of String, source
    end
  end

  def assert_same_writing(**options, &block)
    theirs = Zlib::GzipWriter.new(StringIO.new("".b), nil, nil, **options)
    ours = Gizmo::ByteWriter.new(StringIO.new, **options)
    expected, actual = [theirs, ours].map(&block)
    assert_equal [expected, Zlib.gunzip(theirs.finish.string).b], [actual, Gizmo.decompress(ours.finish.string)]
  end

  # Zlib forgets the encoding of a last line that is shorter than the separator.
  def described(result)
    return result.map { described(_1) } if result.is_a?(Array)

    result.is_a?(String) ? [result.b, (result.encoding if result.bytesize > 2)] : result
  end
end
