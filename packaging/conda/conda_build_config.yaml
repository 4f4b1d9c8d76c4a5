# What stdlib("c") stands for where no channel's pinnings say. The macOS version is that of the wheels.
c_stdlib:
  - sysroot  # [linux]
  - macosx_deployment_target  # [osx]
c_stdlib_version:
  - "2.17"  # [linux]
  - "12.0"  # [osx]
