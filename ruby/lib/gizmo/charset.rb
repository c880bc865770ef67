# frozen_string_literal: true

module Gizmo
  # The encoding of a stream's text, and that which Ruby's side has, as Zlib's streams take them.
  class Charset
    CONVERSIONS = %i[invalid undef replace fallback xml newline universal_newline crlf_newline cr_newline].freeze
    KEYWORDS = [:encoding, :external_encoding, :internal_encoding, *CONVERSIONS].freeze

    # The encoding of the stream's bytes.
    attr_reader :external

    def initialize(encoding: nil, external_encoding: nil, internal_encoding: nil, **conversions)
      names = external_encoding || internal_encoding ? [external_encoding, internal_encoding] : split(encoding)
      @given = names.any?
      @external = Encoding.find(names[0] || Encoding.default_external)
      @internal = Encoding.find(names[1]) unless [nil, "-"].include?(names[1])
      @conversions = conversions
    end

    def given? = @given

    # The encoding of the Strings that a reader returns.
    def visible = @internal || external

    def decode(bytes)
      bytes.force_encoding(external)
      converts? ? bytes.encode(@internal, **@conversions) : bytes
    end

    # The bytes that stand for a String. One that is binary has no characters to convert.
    def encode(text) = (converts? && text.encoding != Encoding::BINARY ? text.encode(external, **@conversions) : text).b

    # The bytes to look for. In UTF-16 and UTF-32, even a newline is not the byte that it is in ASCII.
    def separator(text) = wide? && text.encoding != Encoding::BINARY ? text.encode(external).b : encode(text)

    # Every character's size is a multiple of this.
    def unit = wide? ? "\n".encode(external).bytesize : 1

    private

    def split(encoding) = encoding.is_a?(String) ? encoding.split(":", 2) : [encoding]
    def converts? = @internal && @internal != external && external != Encoding::BINARY
    def wide? = !external.ascii_compatible? && !external.dummy?
  end
  private_constant :Charset
end
