! A kernel and a matrix element of the host's own, for e+ e- -> q qbar g. At a weak coupling, the rate
! of hard gluons must be the integral of that matrix element, which the form factor gives.
module own_functions
  use mecs
  implicit none

  real(c_double), parameter :: c_f = 4d0 / 3, least = 0.05d0

contains

  ! Nature's, made harder on purpose.
  elemental real(c_double) function matrix_element(y0, y1)
    real(c_double), intent(in) :: y0, y1
    matrix_element = c_f * ((1 - y0)**2 + (1 - y1)**2) / (y0 * y1) * (1 + 8 * y0 * y1)
  end function

  integer(c_int) function kernel(user, at, p) bind(c)
    type(c_ptr), value :: user
    type(mecs_splittings), intent(in) :: at
    real(c_double), intent(out) :: p(at%count)
    real(c_double), pointer :: z(:), z_bar(:)
    call c_f_pointer(at%z, z, [at%count])
    call c_f_pointer(at%z_bar, z_bar, [at%count])
    p = (1 + z**2) / z_bar
    kernel = 0
  end function

  integer(c_int) function recognise(user, born, recognised) bind(c)
    type(c_ptr), value :: user
    type(mecs_born), intent(inout) :: born
    integer(c_int32_t), intent(out) :: recognised
    recognised = merge(1, 0, born%id(1) == -born%id(2))
    recognise = 0
  end function

  integer(c_int) function process(user, at, values) bind(c)
    type(c_ptr), value :: user
    type(mecs_points), intent(in) :: at
    real(c_double), intent(out) :: values(at%count)
    real(c_double), pointer :: y0(:), y1(:)
    call c_f_pointer(at%y(1), y0, [at%count])
    call c_f_pointer(at%y(2), y1, [at%count])
    values = matrix_element(y0, y1)
    process = 0
  end function

  ! The triangle where each pair of partons has y above the least, as a rectangle.
  real(c_double) function above_least(user, y0, share) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: y0, share
    above_least = (1 - y0 - 2 * least) * matrix_element(y0, least + share * (1 - y0 - 2 * least))
  end function

end module

program own_physics
  use own_functions
  implicit none

  integer, parameter :: events = 400000
  real(c_double), parameter :: alpha_s = 0.005d0, pi = acos(-1d0)
  type(mecs_kernel), target :: own_kernel
  type(mecs_process), target :: own_process
  type(c_ptr), target :: kernels(1), processes(1)
  type(mecs_generator_config) :: born
  type(mecs_model_config) :: physics
  type(mecs_shower_config) :: config
  type(mecs_density_config) :: triangle
  type(mecs_integral) :: exact
  type(mecs_error) :: error
  type(mecs_particle), pointer :: p(:)
  type(c_ptr) :: generator, shower, density, hard(1), showered(1)
  integer(c_size_t) :: done
  integer(c_int64_t) :: event
  real(c_double) :: found = 0, expected

  own_kernel = mecs_kernel(size=c_sizeof(own_kernel), value=c_funloc(kernel), factor=c_f, parent=1, daughters=[1, 21])
  own_process = mecs_process(size=c_sizeof(own_process), recognise=c_funloc(recognise), value=c_funloc(process), &
                             topology=MECS_DECAY)
  kernels = c_loc(own_kernel)
  processes = c_loc(own_process)
  physics%size = c_sizeof(physics)
  call check(mecs_model_defaults(MECS_ANGULAR, physics, error))
  physics%alpha_s = alpha_s
  physics%loops = 0
  physics%cutoff = 2
  physics%splittings = MECS_NO_SPLITTINGS
  physics%kernels = c_loc(kernels)
  physics%kernel_count = 1
  physics%processes = c_loc(processes)
  physics%process_count = 1
  call check(mecs_model_create(physics, config%model, error))
  config%size = c_sizeof(config)
  call check(mecs_shower_create(config, shower, error))
  born%size = c_sizeof(born)
  born%beam_energy = 50
  born%flavour = 1
  call check(mecs_generator_create(born, generator, error))
  call check(mecs_event_create(c_null_ptr, hard(1), error))
  call check(mecs_event_create(c_null_ptr, showered(1), error))

  ! With three partons, the least y is 1 - 2 E / Q of the hardest.
  do event = 0, events - 1
    call check(mecs_generator_event(generator, event, hard(1), error))
    call check(mecs_shower_run(shower, 1_c_size_t, hard, showered, done, error))
    p => mecs_particles(showered(1))
    if (1 - maxval(p%p(4), p%status == MECS_FINAL) / 50 > least) found = found + 1
  end do

  triangle = mecs_density_config(size=c_sizeof(triangle), point=c_funloc(above_least), t_min=least, &
                                 t_max=1 - 2 * least, z_max=1, smooth=1)
  call check(mecs_density_create(triangle, density, error))
  call check(mecs_form_factor(density, triangle%t_min, triangle%t_max, 1d-8, exact, error))
  expected = events * alpha_s / (2 * pi) * exact%emissions
  print '(a, f6.3, a, f6.3)', 'hard gluons, over first order:', found / expected, ' +-', 1 / sqrt(expected)
  if (abs(found / expected - 1) > 4 / sqrt(expected) + 0.01d0) error stop 'the rate is wrong'

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= MECS_OK) error stop mecs_message(error)
  end subroutine

end program
