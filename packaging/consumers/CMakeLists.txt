cmake_minimum_required(VERSION 3.16)
project(consumer C Fortran)
find_package(faddeyeva 0.1 REQUIRED COMPONENTS static fortran OPTIONAL_COMPONENTS no_such_thing)

add_executable(from_fortran sample.f90)
target_link_libraries(from_fortran PRIVATE faddeyeva::fortran)

add_executable(from_c sample.c)
target_link_libraries(from_c PRIVATE faddeyeva::faddeyeva)

add_executable(from_c_static sample.c)
target_link_libraries(from_c_static PRIVATE faddeyeva::static)

add_executable(from_fortran_static sample.f90)
target_link_libraries(from_fortran_static PRIVATE faddeyeva::fortran_static)
