# frozen_string_literal: true

require_relative "helper"
require "fileutils"

# Installs the gem in each way, away from the checkout and into an empty gem home.
class PackagingTest < GizmoTest
  ROUND_TRIP = <<~RUBY
    require "00111_gizmo"
    exit 1 unless Gizmo.decode(SecretAgent00111CommunicationGizmo.encode([true, false], 4)) == [true, false]
    print Gizmo.const_get(:Native).ffi_libraries.first.name
  RUBY

  # The dependencies are compiled once, and nothing is optimised: what is tested is the packaging.
  CARGO = {
    "CARGO_TARGET_DIR" => File.expand_path("../gem", File.dirname(LIBRARY)),
    "CARGO_PROFILE_RELEASE_OPT_LEVEL" => "0", "CARGO_PROFILE_RELEASE_LTO" => "off",
    "CARGO_PROFILE_RELEASE_CODEGEN_UNITS" => "16"
  }.freeze

  def setup
    @directory = File.realpath(Dir.mktmpdir)
    @home = File.join(@directory, "home")
    inherited = ENV.keys.grep(/\A(GIT_|BUNDLE|GIZMO_LIBRARY|RUBYLIB|RUBYOPT)/).to_h { [_1, nil] }
    @env = inherited.merge(CARGO, "GEM_HOME" => @home, "GEM_PATH" => Gem.path.join(File::PATH_SEPARATOR))
  end

  def teardown
    FileUtils.remove_entry(@directory)
  end

  def test_the_source_gem
    build_source_gem
    forget_the_compiled_crate
    outside("gem", "install", "--local", "--no-document", "gizmo.gem")
    assert_round_trip(RbConfig.ruby)
  end

  def test_the_source_gem_for_a_named_target
    build_source_gem
    forget_the_compiled_crate
    @env["CARGO_BUILD_TARGET"] = run!("rustc", "-vV")[/^host: (.+)/, 1]
    outside("gem", "install", "--local", "--no-document", "gizmo.gem")
    assert_round_trip(RbConfig.ruby)
  end

  def test_the_source_gem_without_cargo
    build_source_gem
    @env["CARGO"] = "no-cargo"
    assert_match(/needs Rust/, failing("gem", "install", "--local", "--no-document", "gizmo.gem"))
  end

  def test_the_platform_gem
    outside(RbConfig.ruby, "#{ROOT}/ruby/ext/platform_gem.rb", LIBRARY, ".")
    @env["CARGO"] = "no-cargo"
    outside("gem", "install", "--local", "--no-document", "gizmo-#{Gizmo::VERSION}-#{Gem::Platform.local}.gem")
    assert_round_trip(RbConfig.ruby)
  end

  def test_a_git_entry_in_a_gemfile
    File.write(File.join(@directory, "Gemfile"), %(gem "gizmo", git: "file://#{repository}"\n))
    forget_the_compiled_crate
    outside("bundle", "install")
    assert_round_trip("bundle", "exec", "ruby")
  end

  def test_a_missing_library_says_what_to_do
    @env["GIZMO_LIBRARY"] = "missing.so"
    assert_match(/cargo build.*GIZMO_LIBRARY.*missing\.so/m, failing(RbConfig.ruby, "#{ROOT}/ruby/lib/gizmo.rb"))
  end

  private

  def outside(*command) = run!(@env, *command, chdir: @directory)

  def failing(*command)
    output, status = Open3.capture2e(@env, *command, chdir: @directory)
    refute_predicate status, :success?
    output
  end

  def build_source_gem
    outside("gem", "build", "-C", ROOT, "gizmo.gemspec", "--output", File.join(@directory, "gizmo.gem"))
  end

  # Otherwise Cargo could take an earlier build for that of the files under test.
  def forget_the_compiled_crate
    FileUtils.rm_rf(Dir.glob("#{CARGO["CARGO_TARGET_DIR"]}/{,*/}release/{.fingerprint/gizmo-*,libgizmo.*}"))
  end

  # A repository of the files as they are now, committed or not.
  def repository
    path = File.join(@directory, "repository")
    ["gizmo.gemspec", *Gem::Specification.load("#{ROOT}/gizmo.gemspec").files].each do |file|
      FileUtils.install(File.join(ROOT, file), FileUtils.mkdir_p(File.dirname(File.join(path, file))).first)
    end
    git = %W[git -C #{path} -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false]
    [%w[init -b master], %w[add .], %w[commit -m test]].each { |command| outside(*git, *command) }
    path
  end

  def assert_round_trip(*ruby)
    assert_match(/\A#{Regexp.escape(@home)}/, outside(*ruby, "-e", ROUND_TRIP), "the installed library must be used")
    notices = File.binread(Dir.glob("#{@home}/**/THIRD-PARTY-LICENSES").fetch(0))
    [/^libsais-sys /, /Ilya Grebnov/, /^crc32fast /, /Apache License/].each { assert_match _1, notices }
    refute_match(/^clap /, notices)
  end
end
