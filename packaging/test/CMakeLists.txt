# An outside project that uses the installed package. It takes VERSION and PROGRAM.

cmake_minimum_required(VERSION 3.19)
project(outside C)

foreach(unsuitable 999 0.0.1...<${VERSION})
  find_package(gizmo ${unsuitable} QUIET)
  if(gizmo_FOUND)
    message(FATAL_ERROR "gizmo ${gizmo_VERSION} was taken for ${unsuitable}")
  endif()
endforeach()
# What a project written for the first release asks for.
find_package(gizmo 0.1 REQUIRED)
find_package(gizmo 0.1.0 REQUIRED)
find_package(gizmo 0.0.1...${VERSION} REQUIRED)
find_package(gizmo ${VERSION} EXACT REQUIRED)
find_package(gizmo ${VERSION} REQUIRED)
find_package(gizmo REQUIRED)

add_executable(shared ${PROGRAM})
target_link_libraries(shared gizmo::gizmo)

add_executable(static ${PROGRAM})
target_link_libraries(static gizmo::gizmo_static)
