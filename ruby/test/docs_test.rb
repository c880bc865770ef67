# frozen_string_literal: true

require_relative "helper"

# Runs each Ruby example in the manual and the README, and checks its `# => value` comments.
class DocsTest < GizmoTest
  PRELUDE = <<~'RUBY'.tr("\n", ";")
    require "gizmo"
    def check(actual, expected) = actual == expected || abort("got #{actual.inspect}, not #{expected.inspect}")
  RUBY

  def self.examples(page)
    File.read(File.join(ROOT, page), encoding: "UTF-8").scan(/^```ruby\n(.*?)^```$/m).flatten
  end

  Dir.glob(%w[README.md docs/**/*.md], base: ROOT).each do |page|
    examples(page).each.with_index(1) do |example, number|
      define_method("test_example_#{number}_of_#{page}") { assert_predicate outcome(example).last, :success?, @output }
    end
  end

  def test_the_manual_has_examples
    refute_empty self.class.examples("docs/ruby.md")
  end

  def test_a_wrong_value_fails
    assert_equal "got 2, not 3\n", outcome("sum = 1 + 1 # => 3\n").first
  end

  private

  def outcome(example)
    program = PRELUDE + example.gsub(/^(.*\S)\s+# => (.+)$/) { "check((#{Regexp.last_match.captures.join("), (")}))" }
    refute_includes program, "# =>", "a value must follow its expression on the same line"
    Dir.mktmpdir do |chdir|
      File.write(File.join(chdir, "example.rb"), program)
      Open3.capture2e(RbConfig.ruby, "-I#{ROOT}/ruby/lib", "example.rb", chdir:).tap { @output = _1.first }
    end
  end
end
