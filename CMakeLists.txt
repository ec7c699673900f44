cmake_minimum_required(VERSION 3.16)
project(tacitsar_ros)

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB messages RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg)
rosidl_generate_interfaces(${PROJECT_NAME} ${messages}
  DEPENDENCIES builtin_interfaces geometry_msgs std_msgs)

# CMake refuses to export NumPy's headers from a virtual environment inside this folder.
if(TARGET ${PROJECT_NAME}__rosidl_generator_py)
  get_target_property(folders ${PROJECT_NAME}__rosidl_generator_py INTERFACE_INCLUDE_DIRECTORIES)
  if(folders)
    list(TRANSFORM folders REPLACE "^(/.*)$" "$<BUILD_INTERFACE:\\1>")
    set_target_properties(${PROJECT_NAME}__rosidl_generator_py
      PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${folders}")
  endif()
endif()

# ament_python_install_package would clash with the Python package that holds the messages.
# Our __init__.py replaces its empty one.
ament_get_python_install_dir(python_dir)
install(DIRECTORY ${PROJECT_NAME}/ DESTINATION "${python_dir}/${PROJECT_NAME}"
  PATTERN "*.pyc" EXCLUDE PATTERN "__pycache__" EXCLUDE)

file(GLOB programs CONFIGURE_DEPENDS scripts/*)
install(PROGRAMS ${programs} DESTINATION lib/${PROJECT_NAME})
install(PROGRAMS scripts/tacitsar DESTINATION bin)
install(DIRECTORY config examples launch DESTINATION share/${PROJECT_NAME}
  PATTERN "*.pyc" EXCLUDE PATTERN "__pycache__" EXCLUDE)

if(BUILD_TESTING)
  find_package(ament_cmake_pytest REQUIRED)
  # One test a room, so that each leaves its own result. The limits are only there to end a hang.
  file(GLOB rooms RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/test" CONFIGURE_DEPENDS test/*)
  list(FILTER rooms EXCLUDE REGEX "^(launch|support|conftest.py|nodes|[._].*)$")
  foreach(room ${rooms} nodes/bridge nodes/display nodes/launching nodes/planner nodes/simulator)
    string(MAKE_C_IDENTIFIER "${room}" name)
    ament_add_pytest_test(${name} test/${room} TIMEOUT 3600
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  endforeach()
  find_package(launch_testing_ament_cmake QUIET)
  if(launch_testing_ament_cmake_FOUND)
    file(GLOB launch_tests CONFIGURE_DEPENDS test/launch/*_launch.py)
    foreach(launch_test ${launch_tests})
      get_filename_component(name "${launch_test}" NAME_WE)
      add_launch_test("${launch_test}" TARGET ${name} TIMEOUT 3600
        APPEND_ENV "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/test")
    endforeach()
  endif()
endif()

ament_export_dependencies(rosidl_default_runtime)
ament_package()
