! The interface of mecs for Fortran hosts: showers with HEPEVT or particle arrays, parton densities,
! and the two corrections for a host's own shower. The C headers describe each name. Handles are
! type(c_ptr), callbacks are c_funloc of a bind(c) procedure, and a config's size is its c_sizeof.
module mecs
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int), parameter :: MECS_OK = 0, MECS_END = 1
  integer(c_int), parameter :: MECS_INCOMING = -1, MECS_FINAL = 1, MECS_RESONANCE = 2
  integer(c_int), parameter :: MECS_ANGULAR = 0, MECS_VIRTUALITY = 1, MECS_DIPOLE = 2, MECS_NLL = 3
  integer(c_int), parameter :: MECS_SOFT_HARDEST = 0, MECS_SOFT_FIRST = 1, MECS_SOFT_NONE = 2
  integer(c_int), parameter :: MECS_HARD_EXCLUSIVE = 0, MECS_HARD_INCLUSIVE = 1, MECS_HARD_NONE = 2
  integer(c_int), parameter :: MECS_BORDER_DEAD_ZONE = 0, MECS_BORDER_PT = 1, MECS_BORDER_MASS = 2
  integer(c_int), parameter :: MECS_NO_EMISSION = -1

  type, bind(c) :: mecs_error
    integer(c_int) :: status = 0
    character(kind=c_char) :: message(508) = c_null_char
  end type

  type, bind(c) :: mecs_stream
    integer(c_int64_t) :: event = 0
    integer(c_int32_t) :: leg = 0, draw = 0
  end type

  type, bind(c) :: mecs_random
    integer(c_int64_t) :: seed = 0
    type(c_funptr) :: uniform = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
  end type

  type, bind(c) :: mecs_particle
    real(c_double) :: p(4) = 0, mass = 0, lifetime = 0, spin = 9
    integer(c_int32_t) :: id = 0, status = 0, mothers(2) = 0, colour(2) = 0
  end type

  type, bind(c) :: mecs_event_info
    integer(c_int64_t) :: number, line
    real(c_double) :: beam_energy(2), scale, alpha_qed, alpha_qcd, hardest_pt, cross_section(2)
    integer(c_int32_t) :: beam_id(2), process, has_emission, treatment
  end type

  type, bind(c) :: mecs_pdf_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr
    type(c_funptr) :: value = c_null_funptr
    type(c_ptr) :: user = c_null_ptr, grid = c_null_ptr, coupling = c_null_ptr
  end type

  type, bind(c) :: mecs_model_config
    integer(c_size_t) :: size
    type(c_ptr) :: allocator
    real(c_double) :: alpha_s, initial_alpha_s
    type(c_ptr) :: coupling
    real(c_double) :: scale_factor, cutoff, quark_masses(3)
    type(c_ptr) :: pdf
    real(c_double) :: intrinsic_kt
    type(c_ptr) :: kernels
    integer(c_size_t) :: kernel_count
    type(c_ptr) :: processes
    integer(c_size_t) :: process_count
    type(c_ptr) :: variations
    integer(c_size_t) :: variation_count
    real(c_double) :: border_value
    type(c_funptr) :: region
    type(c_ptr) :: region_user
    real(c_double) :: headroom
    integer(c_int) :: ordering, splittings, soft, hard, border, veto, loops, cmw, photons
    integer(c_int) :: give_masses
    real(c_double) :: alpha_s_ceiling, initial_alpha_s_ceiling
    type(c_ptr) :: pdf2
  end type

  type, bind(c) :: mecs_shower_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr, model = c_null_ptr
    type(mecs_random) :: random
    type(c_funptr) :: veto = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    integer(c_int32_t) :: history = 0
  end type

  type, bind(c) :: mecs_density_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr, user = c_null_ptr
    type(c_funptr) :: value = c_null_funptr, point = c_null_funptr
    real(c_double) :: t_min = 0, t_max = 0, z_min = 0, z_max = 0
    type(c_funptr) :: limits = c_null_funptr, overestimate = c_null_funptr
    type(c_funptr) :: integral = c_null_funptr, inverse = c_null_funptr, draw_z = c_null_funptr
    type(c_ptr) :: t_breaks = c_null_ptr
    integer(c_size_t) :: t_break_count = 0
    type(c_ptr) :: z_breaks = c_null_ptr
    integer(c_size_t) :: z_break_count = 0
    integer(c_int32_t) :: smooth = 0
  end type

  type, bind(c) :: mecs_correction_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr
    type(c_funptr) :: ratio = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    real(c_double) :: enhancement = 0
    type(c_ptr) :: region = c_null_ptr
    type(mecs_random) :: random
    integer(c_int) :: soft = 0, hard = 0, veto = 0
  end type

  type, bind(c) :: mecs_trial
    real(c_double) :: t = 0, z = 0, hardness = 0, hardest_so_far = 0, weight = 1
    integer(c_int32_t) :: line = 0, keep = 0
  end type

  type, bind(c) :: mecs_emission
    real(c_double) :: t = 0, z = 0, weight = 1
    integer(c_int32_t) :: channel = MECS_NO_EMISSION
  end type

  interface
    integer(c_int) function mecs_pdf_create(config, made, error) bind(c)
      import
      type(mecs_pdf_config), intent(in) :: config
      type(c_ptr), intent(out) :: made
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_pdf_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int) function mecs_model_defaults(ordering, config, error) bind(c)
      import
      integer(c_int), value :: ordering
      type(mecs_model_config), intent(inout) :: config
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_model_create(config, made, error) bind(c)
      import
      type(mecs_model_config), intent(in) :: config
      type(c_ptr), intent(out) :: made
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_model_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int) function mecs_shower_create(config, made, error) bind(c)
      import
      type(mecs_shower_config), intent(in) :: config
      type(c_ptr), intent(out) :: made
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_shower_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int) function mecs_shower_run(shower, count, hard, showered, done, error) bind(c)
      import
      type(c_ptr), value :: shower
      integer(c_size_t), value :: count
      type(c_ptr), intent(in) :: hard(*), showered(*)
      integer(c_size_t), intent(out) :: done
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int64_t) function mecs_shower_count(shower, counter) bind(c)
      import
      type(c_ptr), value :: shower
      integer(c_int), value :: counter
    end function

    integer(c_int) function mecs_event_create(allocator, made, error) bind(c)
      import
      type(c_ptr), value :: allocator
      type(c_ptr), intent(out) :: made
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_event_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int) function mecs_event_set_particles(event, count, particles, error) bind(c)
      import
      type(c_ptr), value :: event
      integer(c_size_t), value :: count
      type(mecs_particle), intent(in) :: particles(*)
      type(mecs_error), intent(inout) :: error
    end function

    type(c_ptr) function mecs_event_edit(event) bind(c)
      import
      type(c_ptr), value :: event
    end function

    type(c_ptr) function mecs_event_particles(event, count) bind(c)
      import
      type(c_ptr), value :: event
      integer(c_size_t), intent(out) :: count
    end function

    type(c_ptr) function mecs_event_weights(event, count) bind(c)
      import
      type(c_ptr), value :: event
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int) function mecs_hepevt_read(hepevt, nmxhep, colour, event, error) bind(c)
      import
      type(c_ptr), value :: hepevt
      integer(c_size_t), value :: nmxhep
      type(c_ptr), value :: colour, event
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_hepevt_write(event, hepevt, nmxhep, colour, error) bind(c)
      import
      type(c_ptr), value :: event, hepevt
      integer(c_size_t), value :: nmxhep
      type(c_ptr), value :: colour
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_density_create(config, made, error) bind(c)
      import
      type(mecs_density_config), intent(in) :: config
      type(c_ptr), intent(out) :: made
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_density_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int) function mecs_correction_create(config, made, error) bind(c)
      import
      type(mecs_correction_config), intent(in) :: config
      type(c_ptr), intent(out) :: made
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_correction_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int) function mecs_correction_soft(correction, count, streams, trials, error) bind(c)
      import
      type(c_ptr), value :: correction
      integer(c_size_t), value :: count
      type(mecs_stream), intent(inout) :: streams(*)
      type(mecs_trial), intent(inout) :: trials(*)
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_correction_hard(correction, count, streams, emissions, error) &
        bind(c)
      import
      type(c_ptr), value :: correction
      integer(c_size_t), value :: count
      type(mecs_stream), intent(inout) :: streams(*)
      type(mecs_emission), intent(inout) :: emissions(*)
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_correction_takes_hard(correction, hardness, shower_hardness) &
        bind(c)
      import
      type(c_ptr), value :: correction
      real(c_double), value :: hardness, shower_hardness
    end function
  end interface

contains

  function mecs_message(error) result(text)
    type(mecs_error), intent(in) :: error
    character(len=:), allocatable :: text
    text = transfer(error%message, repeat(' ', size(error%message)))
    text = text(:index(text, c_null_char) - 1)
  end function

  ! The event's own info, to read or to change.
  function mecs_info(event) result(info)
    type(c_ptr), intent(in) :: event
    type(mecs_event_info), pointer :: info
    call c_f_pointer(mecs_event_edit(event), info)
  end function

end module
