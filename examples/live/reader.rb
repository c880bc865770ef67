# frozen_string_literal: true

# Reads the spins of sender.c from standard input, and reports each zero as it arrives.

require "gizmo"

$stdout.sync = true

begin
  Gizmo::Reader.wrap($stdin) do |spins|
    spins.each { |event| puts "zero on spin #{spins.pos}" unless event }
    puts "received #{spins.length} spins, #{spins.length - spins.trues} zeros"
  end
rescue Gizmo::Error => e
  abort "reader: #{e.message}"
end
