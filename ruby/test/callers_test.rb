# frozen_string_literal: true

require_relative "helper"
require "csv"
require "json"
require "logger"
require "rubygems/package"
require "tempfile"
require "yaml"

# What takes an IO must take the byte streams, and the gem must take what stands for a file.
class CallersTest < GizmoTest
  ROWS = [%w[name note], %W[é two\nlines], ["long", "€" * 2000]].freeze

  def test_csv
    assert_equal ROWS, through(lambda { |io|
                                 ROWS.each_with_object(CSV.new(io)) do |row, csv|
                                   csv << row
                                 end
                               }) { CSV.new(_1).to_a }
  end

  def test_marshal
    dump = ->(io) { [ROWS, 7].each { Marshal.dump(_1, io) } }
    assert_equal [ROWS, 7], through(dump) { |io| Array.new(2) { Marshal.load(io) } } # rubocop:disable Security/MarshalLoad
  end

  def test_yaml_and_json
    assert_equal ROWS, through(->(io) { YAML.dump(ROWS, io) }) { YAML.safe_load(_1) }
    assert_equal ROWS, through(->(io) { JSON.dump(ROWS, io) }) { JSON.load(_1) } # rubocop:disable Security/JSONLoad
  end

  def test_logger
    assert_match(/WARN -- : été\n\z/, through(->(io) { Logger.new(io).tap { _1.warn("été") }.close }, &:gets))
  end

  def test_tar
    files = { "a" => text(5000), "b" => "", "c" => "short" }
    stream = written(Gizmo::ByteWriter) do |io|
      Gem::Package::TarWriter.new(io) do |tar|
        files.each { |name, bytes| tar.add_file_simple(name, 0o644, bytes.size) { _1.write(bytes) } }
      end
    end
    tar = Gem::Package::TarReader.new(Gizmo::ByteReader.new(StringIO.new(stream)))
    assert_equal "short", tar.seek("c", &:read)
    assert_equal(files, tar.to_h { |entry| [entry.full_name, entry.read.to_s] })
    assert_equal files.keys, Gem::Package::TarReader.new(Gizmo::ByteReader.new(trickle(stream))).map(&:full_name)
  end

  def test_a_pathname_is_a_path
    in_directory do |directory|
      path = directory / "stream"
      ((Gizmo::ByteWriter.new(path) << "one").flush << "two").close
      assert_equal %w[onetwo onetwo], [Gizmo::ByteReader.wrap(path, &:read), Gizmo.decompress(path)]
      assert_equal path.binread, Gizmo.decompress(Gizmo.compress(path))
      assert_raises(Gizmo::InvalidArgumentError) { Gizmo::ByteWriter.new(path, block_size: 0) }
      assert_equal "onetwo", Gizmo.decompress(path)
      Gizmo::Writer.wrap(path) { (_1 << true).flush << false }
      assert_equal [true, false], Gizmo::Reader.wrap(path, &:read)
    end
  end

  def test_a_tempfile_is_an_io
    Tempfile.open do |file|
      (Gizmo::ByteWriter.new(file) << "abc").finish.rewind
      assert_equal ["abc", false, false], [Gizmo.decompress(file), file.closed?, file.sync]
    end
  end

  def test_one_call_methods_read_an_io
    bits = Random.new(2).bytes(70_000)
    stream = Gizmo.encode(StringIO.new("#{bits}\0"), layout: :bits, length: (bits.size * 8) + 3)
    assert_equal ["#{bits}\0", (bits.size * 8) + 3], Gizmo.decode(trickle(stream, 999), layout: :bits)
    [in_blocks(roulette(999) << false, 77), Gizmo.encode([true, false], format: :classic), Gizmo.encode([])]
      .product(%i[bools bits runs positions]) do |events, layout|
      assert_equal Gizmo.decode(events, layout:), Gizmo.decode(trickle(events), layout:)
    end
    assert_equal bits, Gizmo.decompress(StringIO.new(Gizmo.compress(trickle(bits, 999))))
  end

  def test_a_bad_io_is_stopped_by_its_damage_or_the_limit
    endless = Object.new.tap { |io| io.define_singleton_method(:read) { |count| "\0" * count } }
    assert_raises(Gizmo::Error) { Gizmo.decompress(endless) }
    %i[bools bits runs positions].each do |layout|
      assert_raises(Gizmo::LimitError) { Gizmo.decode(endless, layout:, limit: 1000) }
      assert_raises(Gizmo::TruncatedError) { Gizmo.decode(StringIO.new(Gizmo.encode([false]).chop), layout:) }
    end
  end

  private

  def through(writing, &reading)
    Gizmo::ByteReader.wrap(StringIO.new(written(Gizmo::ByteWriter, &writing)), encoding: "UTF-8", &reading)
  end
end
