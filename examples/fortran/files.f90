! usage: files IN.lhe[.gz] OUT.hepmc [GRID.dat]
! Showers a Les Houches file into HepMC3. Without a grid, protons have the demonstration's densities.
program shower_file
  use mecs
  implicit none

  character(len=4096) :: paths(3)
  type(mecs_file), target :: input, output, grid
  type(mecs_source), target :: source
  type(mecs_pdf_config) :: densities
  type(mecs_model_config) :: physics
  type(mecs_shower_config) :: config
  type(mecs_writer_config) :: writing
  type(mecs_error) :: error
  type(mecs_particle), pointer :: particles(:)
  type(c_ptr) :: reader, writer, shower, hard(1), showered(1)
  integer(c_size_t) :: done
  integer :: i, status, partons = 0

  do i = 1, 3
    call get_command_argument(i, paths(i))
  end do
  if (.not. mecs_open(input, paths(1), 'r')) error stop 'cannot read the input'
  if (.not. mecs_open(output, paths(2), 'w')) error stop 'cannot write the output'
  call check(mecs_reader_create(c_null_ptr, mecs_source_of(input), reader, error))

  physics%size = c_sizeof(physics)
  call check(mecs_model_defaults(MECS_ANGULAR, physics, error))
  densities%size = c_sizeof(densities)
  if (paths(3) /= '') then
    if (.not. mecs_open(grid, paths(3), 'r')) error stop 'cannot read the grid'
    source = mecs_source_of(grid)
    densities%grid = c_loc(source)
  end if
  call check(mecs_pdf_create(densities, physics%pdf, error))
  call check(mecs_model_create(physics, config%model, error))
  config%size = c_sizeof(config)
  call check(mecs_shower_create(config, shower, error))

  writing = mecs_writer_config(size=c_sizeof(writing), run=mecs_reader_run(reader), format=MECS_HEPMC3)
  call mecs_write_to(writing, output)
  call check(mecs_writer_create(writing, writer, error))
  call check(mecs_event_create(c_null_ptr, hard(1), error))
  call check(mecs_event_create(c_null_ptr, showered(1), error))

  call check(mecs_writer_begin(writer, error))
  do
    status = mecs_reader_next(reader, hard(1), error)
    if (status == MECS_END) exit
    call check(status)
    call check(mecs_shower_run(shower, 1_c_size_t, hard, showered, done, error))
    call check(mecs_writer_event(writer, hard(1), showered(1), error))
    particles => mecs_particles(showered(1))
    partons = partons + count(particles%status == MECS_FINAL .and. particles%id == 21)
  end do
  call check(mecs_writer_end(writer, error))
  if (.not. mecs_close(output)) error stop 'the output is not whole'
  if (.not. mecs_close(input)) error stop 'the input is damaged'
  print '(a, i0, a, i0, a)', 'mecs ' // mecs_text(mecs_version()) // ' showered ', &
    mecs_shower_count(shower, MECS_COUNT_EVENTS), ' events, with ', partons, ' gluons'

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= MECS_OK) error stop mecs_message(error)
  end subroutine

end program
