# frozen_string_literal: true

# The licences of what is linked into the library, which go wherever it does.
module Licences
  FILE = "THIRD-PARTY-LICENSES"

  def self.write(path)
    root = File.expand_path("../..", __dir__)
    File.open(path, "w") do |out|
      system("sh", "packaging/licences", "--no-default-features", chdir: root, out:, exception: true)
    end
  end
end
