# A project that installs a static library of its own, which links ours.
cmake_minimum_required(VERSION 3.16)
project(exporter Fortran)
find_package(faddeyeva REQUIRED)

add_library(model STATIC model.f90)
target_link_libraries(model PUBLIC faddeyeva::fortran)
install(TARGETS model EXPORT model)
install(EXPORT model DESTINATION lib/cmake/model)
