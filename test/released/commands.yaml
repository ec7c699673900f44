# The command line.
# Every line was released. Add lines at a release; never remove or change one.
tacitsar: [
  -h, --help, --version, argument 1 VALUE, argument 1 compile, argument 1 example,
  argument 1 init, argument 1 plan, argument 1 simulate, argument 1 evaluate,
  argument 1 calibrate, argument 1 sweep, argument 1 step, argument 1 preflight,
  argument 1 replay, argument 1 world, needs argument 1]
tacitsar init: [
  -h, --help, argument 1 VALUE, argument 1 VALUES, -o VALUE, --output VALUE, --at VALUE,
  --at VALUES, --land-cover VALUE, --crs VALUE, needs argument 1]
tacitsar plan: [
  -h, --help, argument 1 VALUE, argument 1 VALUES, needs argument 1, --json, --candidates,
  --plot VALUE, --export VALUE, --export VALUES]
tacitsar simulate: [
  -h, --help, argument 1 VALUE, needs argument 1, --walker VALUE, --walker shortest,
  --walker epsilon, --walker vector, --walker human, --walker stranger, --plot VALUE,
  --seed VALUE, --closed-loop, --misread VALUE, --speed-error VALUE, --noise VALUE,
  --sensor-range VALUE, --flight-time VALUE, --mode VALUE, --mode closed_loop, --mode one_signal,
  --mode landmark, --mode guide, --log VALUE]
tacitsar evaluate: [
  -h, --help, argument 1 VALUE, needs argument 1, --runs VALUE, --walkers VALUE, --walkers VALUES,
  --walkers shortest, --walkers epsilon, --walkers vector, --walkers human, --walkers stranger,
  --correlation-length VALUE, --jobs VALUE, --seed VALUE, --csv, --json, --closed-loop,
  --misread VALUE, --speed-error VALUE, --noise VALUE, --sensor-range VALUE, --flight-time VALUE]
tacitsar sweep: [
  -h, --help, argument 1 VALUE, needs argument 1, --ratios VALUE, --ratios VALUES, --plot VALUE,
  --csv, --json]
tacitsar replay: [-h, --help, argument 1 VALUE, needs argument 1, --plot VALUE, --json]
tacitsar world: [-h, --help, argument 1 VALUE, needs argument 1, -o VALUE, --output VALUE]
tacitsar compile: [-h, --help]
tacitsar example: [-h, --help, argument 1 VALUE]
tacitsar calibrate: [
  -h, --help, argument 1 VALUE, needs argument 1, argument 2 VALUE, argument 2 VALUES,
  needs argument 2, --plot VALUE, --csv, --json]
tacitsar step: [-h, --help, argument 1 VALUE, needs argument 1, --log VALUE]
tacitsar preflight: [
  -h, --help, argument 1 VALUE, needs argument 1, --connection VALUE, --baud VALUE,
  --target-system VALUE, --max-range VALUE, --max-height-error VALUE]
