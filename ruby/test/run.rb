# frozen_string_literal: true

# Runs the test files given, and fails if any of them has no tests.

require_relative "helper"

abort "usage: ruby test/run.rb FILE..." if ARGV.empty?
files = ARGV.shift(ARGV.index { |argument| argument.start_with?("-") } || ARGV.size)
files.each do |file|
  before = Minitest::Runnable.runnables.dup
  require File.expand_path(file)
  suites = Minitest::Runnable.runnables - before
  abort "#{file} has no tests" if suites.none? { |suite| suite.public_instance_methods.any?(/\Atest_/) }
end
