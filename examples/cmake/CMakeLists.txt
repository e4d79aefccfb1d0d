# cmake -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.13)
project(shower C)

find_package(mecs 1 REQUIRED)

add_executable(shower ../c/shower.c)
target_link_libraries(shower PRIVATE mecs::mecs)
