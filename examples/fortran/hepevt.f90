! Showers the events of a host's HEPEVT common block, in place.
program shower_hepevt
  use mecs
  implicit none

  integer, parameter :: nmxhep = 4000
  integer(c_int), target :: nevhep, colour(2, nmxhep)
  integer(c_int) :: nhep, isthep(nmxhep), idhep(nmxhep), jmohep(2, nmxhep), jdahep(2, nmxhep)
  real(c_double) :: phep(5, nmxhep), vhep(4, nmxhep)
  common /hepevt/ nevhep, nhep, isthep, idhep, jmohep, jdahep, phep, vhep

  type(mecs_model_config) :: physics
  type(mecs_shower_config) :: config
  type(mecs_error) :: error
  type(mecs_event_info), pointer :: info
  type(c_ptr) :: shower, hard(1), showered(1)
  integer(c_size_t) :: done, capacity = nmxhep
  integer :: event

  physics%size = c_sizeof(physics)
  call check(mecs_model_defaults(MECS_DIPOLE, physics, error))
  physics%cutoff = 1
  call check(mecs_model_create(physics, config%model, error))
  config%size = c_sizeof(config)
  call check(mecs_shower_create(config, shower, error))
  call check(mecs_event_create(c_null_ptr, hard(1), error))
  call check(mecs_event_create(c_null_ptr, showered(1), error))

  do event = 1, 3
    nevhep = event
    nhep = 4
    isthep(1:4) = [3, 3, 1, 1]
    idhep(1:4) = [11, -11, 1, -1]
    jmohep(:, 1:4) = reshape([0, 0, 0, 0, 1, 2, 1, 2], [2, 4])
    phep(:, 1:4) = reshape([0, 0, 50, 50, 0, 0, 0, -50, 50, 0, 30, 0, 40, 50, 0, -30, 0, -40, 50, 0], [5, 4])

    call check(mecs_hepevt_read(c_loc(nevhep), capacity, c_null_ptr, hard(1), error))
    call check(mecs_shower_run(shower, 1_c_size_t, hard, showered, done, error))
    call check(mecs_hepevt_write(showered(1), c_loc(nevhep), capacity, c_loc(colour), error))

    info => mecs_info(showered(1))
    print '(a, i2, a, i3, a, f7.3)', 'event', info%number, ':', nhep - 2, ' partons, hardest p_T', info%hardest_pt
    if (abs(sum(phep(4, 3:nhep)) - 100) > 1d-9 .or. info%treatment < 2) error stop 'the event is wrong'
  end do

  call mecs_event_destroy(showered(1))
  call mecs_event_destroy(hard(1))
  call mecs_shower_destroy(shower)
  call mecs_model_destroy(config%model)

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= MECS_OK) error stop mecs_message(error)
  end subroutine

end program
