# frozen_string_literal: true

require_relative "helper"

# The gem's copy of gizmo.h must agree with it, and account for all of it.
class HeaderTest < GizmoTest
  NATIVE = Gizmo.const_get(:Native)
  HEADER = File.read(File.join(ROOT, "include/gizmo.h"))
  SOURCE = HEADER.gsub(%r{/\*.*?\*/|//[^\n]*|^GIZMO_API\s}m, "")
  TABLES = { STATUSES: "", PARAMS: "PARAM_", INFOS: "INFO_", FORMATS: "FORMAT_", LEVELS: "LEVEL_", CODECS: "CODEC_",
             BIT_ORDERS: "", CONTENTS: "CONTENT_", CODES: "CODE_", HINTS: "HINT_",
             COMPATIBILITIES: "COMPATIBILITY_", OPERATIONS: "OP_" }.freeze
  UNUSED_CONSTANTS = /\AVERSION_|HINT_NONE|_AUTO\z|\AMAX_BLOCK_SIZE\z|\AINFO_FORMAT\z/
  UNUSED_FUNCTIONS = %i[
    gizmo_kernels_string gizmo_best_exponent gizmo_encoder_reset gizmo_decoder_seek gizmo_decode_bools
    gizmo_decode_bits gizmo_decode_runs gizmo_decode_positions gizmo_decompress gizmo_rle gizmo_unrle
    gizmo_quantize_pairs gizmo_restore_pairs
  ].freeze

  def test_constants
    defined = SOURCE.scan(/^#define GIZMO_(\w+) (-?\d+)$/).to_h.transform_values(&:to_i)
    copied = TABLES.flat_map do |table, prefix|
      NATIVE.const_get(table).map { |name, number| ["#{prefix}#{name.upcase}".tr(".", "_"), number] }
    end
    errors = NATIVE::ERRORS.map { |status, type| [error_name(type), status] }
    assert_equal defined.reject { |name, _| name.match?(UNUSED_CONSTANTS) }, (copied + errors).to_h
  end

  def test_functions
    declared = SOURCE.scan(/^(\w[\w ]*[ *])(gizmo_\w+)\(([^)]*)\);/).to_h do |result, name, parameters|
      [name.to_sym, [(parameters.split(",") - ["void"]).map { type_of(_1) }, type_of(result)]]
    end
    bound = NATIVE::QUICK_FUNCTIONS.merge(NATIVE::LONG_FUNCTIONS.transform_values { [_1, :int32] })
    assert_equal declared.except(*UNUSED_FUNCTIONS), bound
    assert_empty UNUSED_FUNCTIONS - declared.keys
  end

  def test_versions
    version = SOURCE[/GIZMO_VERSION_STRING "(.+)"/, 1]
    assert_equal [version] * 2, [Gizmo::VERSION, Gem::Specification.load("#{ROOT}/gizmo.gemspec").version.to_s]
    abi = File.read(File.join(ROOT, "build.rs"))[/ABI_VERSION: u32 = (\d+)/, 1]
    assert_equal "libgizmo.so.#{abi}", Gizmo.const_get(:Library)::SONAME
  end

  private

  def error_name(type)
    assert_operator type, :<, Gizmo::Error
    "ERROR_#{type.name[/::(?:Invalid)?(\w+)Error/, 1].gsub(/\B(?=[A-Z])/, "_").upcase}"
  end

  def type_of(declaration)
    return declaration.include?("char") ? :string : :pointer if declaration.include?("*")

    name = declaration.split.first
    (SOURCE[/^typedef (\w+) #{name};/, 1] || name).sub(/(\d)_t/, '\1').to_sym
  end
end
