# Finds mecs through pkg-config.
cmake_minimum_required(VERSION 3.13)
project(shower C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(MECS REQUIRED IMPORTED_TARGET mecs>=1.0)

add_executable(shower ../c/shower.c)
target_link_libraries(shower PRIVATE PkgConfig::MECS)
