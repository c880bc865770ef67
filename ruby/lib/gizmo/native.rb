# frozen_string_literal: true

require_relative "errors"
require_relative "library"

module Gizmo
  # The part of gizmo.h that the gem uses. Constants drop their GIZMO_ prefix.
  module Native
    extend FFI::Library
    Library.load_into(self)

    SUITS_RACTORS = FFI.respond_to?(:make_shareable)

    STATUSES = { ok: 0, end: 1, lost: 2 }.freeze
    ERRORS = {
      -1 => InvalidArgumentError, -2 => StateError, -3 => FormatError, -4 => UnsupportedError, -5 => CorruptError,
      -6 => TruncatedError, -7 => OpenRunError, -8 => LimitError, -9 => MemoryError, -10 => InternalError
    }.freeze
    PARAMS = {
      format: 1, exponent: 2, level: 3, codec: 4, block_size: 5, bit_order: 6, invert: 7, keep_terminator: 8,
      max_output: 9, max_memory: 10, hint: 11, recover: 12, width: 13, compatibility: 14, threads: 15
    }.freeze
    INFOS = {
      exponent: 2, position: 3, length: 4, trues: 5, content: 6, hint: 7, lost_start: 8, lost_count: 9, width: 10
    }.freeze
    HINTS = {
      bools: 1, bits_lsb: 2, bits_msb: 3, runs: 4, positions: 5, pbm_raw: 6, pbm_plain: 7, png: 8, coco_plain: 9,
      coco_compressed: 10, roaring32: 11, roaring64: 12
    }.freeze
    COMPATIBILITIES = { :latest => 0, "0.1" => 1 }.freeze
    FORMATS = { framed: 1, classic: 2 }.freeze
    LEVELS = { default: 0, best: 1 }.freeze
    CODECS = { lz77: 1, bwt: 2, rle: 3 }.freeze
    BIT_ORDERS = { lsb_first: 0, msb_first: 1 }.freeze
    CONTENTS = { events: 1, bytes: 2, pairs: 3 }.freeze
    CODES = { unary: 1, rice: 2, golomb: 3, gamma: 4, step: 5, step_gamma: 6 }.freeze
    OPERATIONS = { and: 1, or: 2, xor: 3, and_not: 4 }.freeze

    # These return at once, so releasing the GVL would cost more than they do.
    QUICK_FUNCTIONS = {
      gizmo_version_string: [[], :string],
      gizmo_status_message: [%i[int32], :string],
      gizmo_free: [%i[pointer], :void],
      gizmo_encoder_new: [[], :pointer],
      gizmo_encoder_free: [%i[pointer], :void],
      gizmo_encoder_set: [%i[pointer uint32 uint64], :int32],
      gizmo_encoder_read: [%i[pointer pointer size_t pointer], :int32],
      gizmo_encoder_error: [%i[pointer], :string],
      gizmo_decoder_new: [[], :pointer],
      gizmo_decoder_free: [%i[pointer], :void],
      gizmo_decoder_reset: [%i[pointer], :int32],
      gizmo_decoder_set: [%i[pointer uint32 uint64], :int32],
      gizmo_decoder_get: [%i[pointer uint32 pointer], :int32],
      gizmo_decoder_write: [%i[pointer pointer size_t pointer], :int32],
      gizmo_decoder_finish: [%i[pointer], :int32],
      gizmo_decoder_error: [%i[pointer], :string],
      gizmo_bitmap_new: [[], :pointer],
      gizmo_bitmap_free: [%i[pointer], :void],
      gizmo_bitmap_set: [%i[pointer uint32 uint64], :int32],
      gizmo_bitmap_get: [%i[pointer uint32 pointer], :int32],
      gizmo_bitmap_error: [%i[pointer], :string]
    }.freeze

    # These release the GVL, and return a status. A String passed to one must be the gem's own, which no
    # other thread can change. As an argument it is on the stack, so compaction leaves it in place.
    LONG_FUNCTIONS = {
      gizmo_encoder_write_bools: %i[pointer pointer size_t pointer],
      gizmo_encoder_write_bits: %i[pointer pointer size_t size_t pointer],
      gizmo_encoder_write_runs: %i[pointer pointer size_t pointer],
      gizmo_encoder_write_positions: %i[pointer pointer size_t pointer],
      gizmo_encoder_write_positions32: %i[pointer pointer size_t pointer],
      gizmo_encoder_write_repeat: %i[pointer uint8 uint64 pointer],
      gizmo_encoder_write_bytes: %i[pointer pointer size_t pointer],
      gizmo_encoder_flush: %i[pointer],
      gizmo_encoder_finish: %i[pointer],
      gizmo_decoder_open: %i[pointer pointer size_t],
      gizmo_decoder_read_bools: %i[pointer pointer size_t pointer],
      gizmo_decoder_read_bits: %i[pointer pointer size_t size_t pointer],
      gizmo_decoder_read_runs: %i[pointer pointer size_t pointer],
      gizmo_decoder_read_positions: %i[pointer pointer size_t pointer],
      gizmo_decoder_read_positions32: %i[pointer pointer size_t pointer],
      gizmo_decoder_read_bytes: %i[pointer pointer size_t pointer],
      gizmo_decoder_skip: %i[pointer uint64 pointer pointer],
      gizmo_encode_bools: %i[pointer pointer size_t pointer pointer],
      gizmo_encode_bits: %i[pointer pointer size_t pointer pointer],
      gizmo_encode_runs: %i[pointer pointer size_t pointer pointer],
      gizmo_encode_positions: %i[pointer pointer size_t uint64 pointer pointer],
      gizmo_compress: %i[pointer pointer size_t pointer pointer],
      gizmo_encode_pairs: %i[pointer pointer size_t double pointer pointer],
      gizmo_decode_pairs: %i[pointer pointer size_t pointer pointer],
      gizmo_bitmap_open: %i[pointer pointer size_t],
      gizmo_bitmap_contains: %i[pointer pointer size_t pointer],
      gizmo_bitmap_rank: %i[pointer uint64 pointer],
      gizmo_bitmap_select: %i[pointer uint64 pointer],
      gizmo_bitmap_next: %i[pointer uint64 pointer],
      gizmo_combine: %i[pointer uint32 pointer size_t pointer pointer],
      gizmo_combine_count: %i[uint32 pointer size_t pointer],
      gizmo_code_length: %i[uint32 uint64 pointer size_t pointer],
      gizmo_code_encode: %i[uint32 uint64 pointer size_t uint8 pointer size_t pointer],
      gizmo_code_decode: %i[uint32 uint64 pointer size_t pointer size_t pointer],
      gizmo_code_cheapest: %i[pointer size_t pointer pointer]
    }.freeze

    QUICK_FUNCTIONS.each { |name, (parameters, result)| attach_function(name, parameters, result) }
    LONG_FUNCTIONS.each { |name, parameters| attach_function(name, parameters, :int32, blocking: true) }

    def self.error(status, message)
      ERRORS.fetch(status, Error).new(message)
    end

    # A new String, which the block has the library fill.
    def self.filled(size)
      string = "\0".b * size
      yield string
      # Ruby may have noted that the zeros were ASCII. An encoding without ASCII makes it forget.
      string.force_encoding(Encoding::UTF_16LE).force_encoding(Encoding::BINARY)
    end

    def self.main_ractor? = !defined?(Ractor) || Ractor.current == Ractor.main

    def self.check_ractor
      return if SUITS_RACTORS || main_ractor?

      raise StateError, "outside the main Ractor, gizmo needs version 1.16 or later of the ffi gem"
    end
  end
  private_constant :Native
end
