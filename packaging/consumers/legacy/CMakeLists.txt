# A project with one program whose own flags change the default integer, and one that uses only the include file.
cmake_minimum_required(VERSION 3.16)
project(legacy Fortran)
set(FADDEYEVA_FORTRAN_OPTIONS -fdefault-integer-8)
find_package(faddeyeva REQUIRED)

add_executable(long_integers long_integers.f90)
target_compile_options(long_integers PRIVATE -fdefault-integer-8)
target_link_libraries(long_integers PRIVATE faddeyeva::fortran)

add_executable(included ../included.f)
target_link_libraries(included PRIVATE faddeyeva::faddeyeva)
