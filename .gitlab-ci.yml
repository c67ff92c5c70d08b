# For libretro's buildbot. Its templates run `cargo build --release --target TRIPLE` and rename the library.

include:
  - project: libretro-infrastructure/ci-templates
    file: [/rust-linux-x64.yml, /rust-windows-x64.yml, /rust-apple.yml, /rust-android-jni.yml]

stages: [build-prepare, build-shared, build-static]

.ciram:
  variables:
    CORENAME: ciram

libretro-build-linux-x64:
  extends: [.libretro-rust-linux-x64-default, .ciram]

libretro-build-windows-x64:
  extends: [.libretro-rust-windows-x64-default, .ciram]

libretro-build-osx-x64:
  extends: [.libretro-rust-osx-x86_64-default, .ciram]

libretro-build-osx-arm64:
  extends: [.libretro-rust-osx-arm64-default, .ciram]

libretro-build-ios-arm64:
  extends: [.libretro-rust-ios-arm64-default, .ciram]

libretro-build-tvos-arm64:
  extends: [.libretro-rust-tvos-arm64-default, .ciram]

android-armeabi-v7a:
  extends: [.libretro-rust-android-jni-armeabi-v7a, .ciram]

android-arm64-v8a:
  extends: [.libretro-rust-android-jni-arm64-v8a, .ciram]

android-x86:
  extends: [.libretro-rust-android-jni-x86, .ciram]

android-x86_64:
  extends: [.libretro-rust-android-jni-x86_64, .ciram]
