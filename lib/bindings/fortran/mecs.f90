! The interface of mecs for Fortran. The C headers describe each name. Handles are type(c_ptr),
! callbacks are c_funloc of a bind(c) procedure, and a config's size is its c_sizeof. A function that
! returns a pointer needs c_f_pointer. The procedures at the end are for Fortran alone.
module mecs
  use, intrinsic :: iso_c_binding
  implicit none

  ! base.h

  integer(c_int), parameter :: MECS_OK = 0, MECS_END = 1, MECS_ERROR_ARGUMENT = 2
  integer(c_int), parameter :: MECS_ERROR_MEMORY = 3, MECS_ERROR_CALLBACK = 4
  integer(c_int), parameter :: MECS_ERROR_EXCEEDED = 5, MECS_ERROR_ACCURACY = 6
  integer(c_int), parameter :: MECS_ERROR_FORMAT = 7, MECS_ERROR_IO = 8, MECS_ERROR_EVENT = 9
  integer(c_int), parameter :: MECS_ERROR_LIMIT = 10, MECS_ERROR_UNSUPPORTED = 11

  type, bind(c) :: mecs_error
    integer(c_int) :: status = 0
    character(kind=c_char) :: message(508) = c_null_char
  end type

  type, bind(c) :: mecs_allocator
    type(c_funptr) :: allocate = c_null_funptr, release = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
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

  type, bind(c) :: mecs_source
    type(c_funptr) :: read = c_null_funptr
    type(c_ptr) :: user = c_null_ptr, name = c_null_ptr
  end type

  ! event.h

  integer(c_int), parameter :: MECS_NOT_SHOWERED = 0, MECS_UNCORRECTED = 1, MECS_CORRECTED = 2
  integer(c_int), parameter :: MECS_HARD_EMISSION = 3
  integer(c_int), parameter :: MECS_TIMELIKE = 0, MECS_SPACELIKE = 1, MECS_HARD = 2
  integer(c_int), parameter :: MECS_INCOMING = -1, MECS_FINAL = 1, MECS_RESONANCE = 2

  type, bind(c) :: mecs_particle
    real(c_double) :: p(4) = 0, mass = 0, lifetime = 0, spin = 9
    integer(c_int32_t) :: id = 0, status = 0, mothers(2) = 0, colour(2) = 0
  end type

  type, bind(c) :: mecs_event_info
    integer(c_int64_t) :: number, line
    real(c_double) :: beam_energy(2), scale, alpha_qed, alpha_qcd, hardest_pt, cross_section(2)
    integer(c_int32_t) :: beam_id(2), process, has_emission, treatment
    real(c_double) :: trials = 0
  end type

  type, bind(c) :: mecs_branching
    integer(c_int64_t) :: event = 0
    real(c_double) :: t = 0, z = 0, pt = 0, y(2) = 0
    integer(c_int32_t) :: id = 0, daughters(2) = 0, previous = 0, line = 0
    integer(c_int) :: kind = 0
  end type

  ! density.h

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

  ! form_factor.h

  type, bind(c) :: mecs_integral
    real(c_double) :: emissions = 0, emissions_error = 0, form_factor = 0, form_factor_error = 0
    real(c_double) :: first_emissions = 0
    integer(c_int64_t) :: evaluations = 0
  end type

  ! veto.h

  integer(c_int), parameter :: MECS_VETO_STRICT = 0, MECS_VETO_WEIGHTED = 1
  integer(c_int), parameter :: MECS_COUNT_TRIALS = 0, MECS_COUNT_EMISSIONS = 1
  integer(c_int), parameter :: MECS_COUNT_REWEIGHTED = 2, MECS_COUNT_SOFT_TRIED = 3
  integer(c_int), parameter :: MECS_COUNT_SOFT_KEPT = 4, MECS_COUNT_HARD_DRAWN = 5
  integer(c_int), parameter :: MECS_COUNT_HARD_TAKEN = 6, MECS_COUNT_EVENTS = 7
  integer(c_int), parameter :: MECS_COUNT_CORRECTED = 8, MECS_COUNT_RETRIES = 9
  integer(c_int), parameter :: MECS_COUNT_GIVEN_UP = 10, MECS_COUNT_REPEATED = 11
  integer(c_int), parameter :: MECS_COUNT_PRODUCTIONS = 12, MECS_COUNT_PRODUCTIONS_CORRECTED = 13
  integer(c_int), parameter :: MECS_COUNT_DECAYS = 14, MECS_COUNT_DECAYS_CORRECTED = 15
  integer(c_int), parameter :: MECS_COUNT_PROVIDED = 16, MECS_COUNT_PROVIDER_POINTS = 17
  integer(c_int), parameter :: MECS_NO_EMISSION = -1

  type, bind(c) :: mecs_emission
    real(c_double) :: t = 0, z = 0, weight = 1
    integer(c_int32_t) :: channel = MECS_NO_EMISSION
  end type

  type, bind(c) :: mecs_sampler_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr, channels = c_null_ptr
    integer(c_size_t) :: channel_count = 0
    real(c_double) :: enhancement = 0
    type(mecs_random) :: random
    integer(c_int) :: veto = 0
  end type

  ! correction.h

  integer(c_int), parameter :: MECS_SOFT_HARDEST = 0, MECS_SOFT_FIRST = 1, MECS_SOFT_NONE = 2
  integer(c_int), parameter :: MECS_HARD_EXCLUSIVE = 0, MECS_HARD_INCLUSIVE = 1, MECS_HARD_NONE = 2

  type, bind(c) :: mecs_trial
    real(c_double) :: t = 0, z = 0, hardness = 0, hardest_so_far = 0, weight = 1
    integer(c_int32_t) :: line = 0, keep = 0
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

  ! coupling.h

  type, bind(c) :: mecs_coupling_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr
    type(c_funptr) :: value = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    real(c_double) :: alpha = 0, thresholds(3) = 0
    integer(c_int32_t) :: loops = 0, cmw = 0
    real(c_double) :: ceiling = 0
  end type

  ! pdf.h

  integer(c_int), parameter :: MECS_FLAVOURS = 13

  type, bind(c) :: mecs_pdf_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr
    type(c_funptr) :: value = c_null_funptr
    type(c_ptr) :: user = c_null_ptr, grid = c_null_ptr, coupling = c_null_ptr
    type(c_ptr) :: info = c_null_ptr
    integer(c_int32_t) :: particle = 0, nucleus = 0
  end type

  ! kernel.h

  integer(c_int), parameter :: MECS_COLOUR_PARTNERS = 0, MECS_CHARGE_PARTNERS = 1
  integer(c_int), parameter :: MECS_QUARK_TO_QUARK_GLUON = 0, MECS_GLUON_TO_GLUONS = 1
  integer(c_int), parameter :: MECS_GLUON_TO_QUARKS = 2, MECS_OCTET_TO_OCTET_GLUON = 3
  integer(c_int), parameter :: MECS_ANY_TRIPLET = 81, MECS_ANY_OCTET = 82, MECS_EACH_QUARK = 83

  type, bind(c) :: mecs_splittings
    integer(c_size_t) :: count = 0
    type(c_ptr) :: z = c_null_ptr, z_bar = c_null_ptr, pt2 = c_null_ptr, mass_term = c_null_ptr
    type(c_ptr) :: emitted_mass_term = c_null_ptr
  end type

  type, bind(c) :: mecs_kernel
    integer(c_size_t) :: size = 0
    type(c_funptr) :: value = c_null_funptr
    type(c_ptr) :: user = c_null_ptr, coupling = c_null_ptr
    real(c_double) :: factor = 0
    integer(c_int32_t) :: parent = 0, daughters(2) = 0
    real(c_double) :: mass = 0, cutoff = 0
    integer(c_int) :: partners = 0
    integer(c_int32_t) :: replaces = 0
  end type

  ! process.h

  integer(c_int), parameter :: MECS_DECAY = 0, MECS_SCATTERING = 1, MECS_ANNIHILATION = 2
  integer(c_int), parameter :: MECS_EMIT_GLUON = 0, MECS_CONVERT_LINE_0 = 1, MECS_CONVERT_LINE_1 = 2
  integer(c_int), parameter :: MECS_EE_TO_QUARKS = 0, MECS_DIS = 1, MECS_DRELL_YAN = 2
  integer(c_int), parameter :: MECS_HIGGS_TO_QUARKS = 3, MECS_HIGGS_TO_GLUONS = 4
  integer(c_int), parameter :: MECS_GLUONS_TO_HIGGS = 5, MECS_LEPTON_PAIR = 6
  integer(c_int), parameter :: MECS_VECTOR_TO_QUARKS = 7, MECS_SCALAR_TO_QUARKS = 8
  integer(c_int), parameter :: MECS_TOP_DECAY = 9
  integer(c_int), parameter :: MECS_UNEQUAL_MASSES = 1, MECS_COLOURLESS_LINES = 2
  integer(c_int), parameter :: MECS_COLOURED_SOURCE = 4

  type, bind(c) :: mecs_born
    type(c_ptr) :: event = c_null_ptr
    real(c_double) :: q2 = 0, mass2 = 0, inelasticity = 0
    integer(c_int32_t) :: id(2) = 0, source = 0
    real(c_double) :: enhancement = 0, parameters(4) = 0, line_mass2(2) = 0
  end type

  type, bind(c) :: mecs_points
    integer(c_size_t) :: count = 0
    type(c_ptr) :: born = c_null_ptr, y(2) = c_null_ptr
    integer(c_int) :: channel = 0
  end type

  type, bind(c) :: mecs_process
    integer(c_size_t) :: size = 0
    type(c_ptr) :: user = c_null_ptr
    type(c_funptr) :: recognise = c_null_funptr, value = c_null_funptr, bound = c_null_funptr
    type(c_funptr) :: angles = c_null_funptr
    integer(c_int) :: topology = 0
    integer(c_int64_t) :: accepts = 0
  end type

  ! provider.h

  integer(c_int), parameter :: MECS_MOST_IN_REACTION = 10

  type, bind(c) :: mecs_reaction
    integer(c_size_t) :: incoming = 0, count = 0
    type(c_ptr) :: id = c_null_ptr
  end type

  type, bind(c) :: mecs_provider
    integer(c_size_t) :: size = 0
    type(c_ptr) :: user = c_null_ptr
    type(c_funptr) :: offers = c_null_funptr, value = c_null_funptr
    real(c_double) :: alpha_s = 0, enhancement = 0
  end type

  ! generator.h

  integer(c_int), parameter :: MECS_PHOTON_AND_Z = 0, MECS_W = 1, MECS_PHOTON = 2

  type, bind(c) :: mecs_generator_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr, pdf = c_null_ptr
    real(c_double) :: beam_energy(2) = 0, q2_min = 0, mass_window(2) = 0
    type(mecs_random) :: random
    integer(c_int) :: process = 0, boson = 0
    integer(c_int32_t) :: flavour = 0
  end type

  ! shower.h

  integer(c_int), parameter :: MECS_ANGULAR = 0, MECS_VIRTUALITY = 1, MECS_DIPOLE = 2, MECS_NLL = 3
  integer(c_int), parameter :: MECS_ALL_SPLITTINGS = 0, MECS_QUARK_SPLITTINGS = 1
  integer(c_int), parameter :: MECS_NO_SPLITTINGS = 2
  integer(c_int), parameter :: MECS_BORDER_DEAD_ZONE = 0, MECS_BORDER_PT = 1, MECS_BORDER_MASS = 2
  integer(c_int), parameter :: MECS_BORDER_REGION = 3

  type, bind(c) :: mecs_variation
    integer(c_size_t) :: size = 0
    real(c_double) :: scale_factor = 0
    type(c_ptr) :: kernel = c_null_ptr
    type(c_funptr) :: value = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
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
    type(c_ptr) :: providers = c_null_ptr
    integer(c_size_t) :: provider_count = 0
    type(c_funptr) :: cuts = c_null_funptr
    type(c_ptr) :: cuts_user = c_null_ptr
  end type

  type, bind(c) :: mecs_shower_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr, model = c_null_ptr
    type(mecs_random) :: random
    type(c_funptr) :: veto = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    integer(c_int32_t) :: history = 0
  end type

  ! audit.h

  integer(c_int), parameter :: MECS_FAULT_EXCEEDED = 0, MECS_FAULT_INVERSE = 1
  integer(c_int), parameter :: MECS_FAULT_SOFT_LIMIT = 2, MECS_FAULT_COLLINEAR_LIMIT = 3
  integer(c_int), parameter :: MECS_FAULT_OVERLAP = 4, MECS_FAULT_HOLE = 5, MECS_FAULT_DUPLICATE = 6
  integer(c_int), parameter :: MECS_FAULT_NEGATIVE = 7, MECS_FAULT_ASYMMETRIC = 8
  integer(c_int), parameter :: MECS_FAULT_RATIO = 9, MECS_FAULT_UNREACHABLE = 10
  integer(c_int), parameter :: MECS_FAULT_STOPS = 11, MECS_FAULT_NORMALISATION = 12
  integer(c_int), parameter :: MECS_FAULT_MASS = 13

  type, bind(c) :: mecs_finding
    real(c_double) :: point(2) = 0, ratio = 0
    integer(c_int) :: fault = 0
    character(kind=c_char) :: message(228) = c_null_char
  end type

  type, bind(c) :: mecs_audit_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr, density = c_null_ptr, model = c_null_ptr
    type(c_ptr) :: event = c_null_ptr
    type(c_funptr) :: shower_region = c_null_funptr, hard_region = c_null_funptr
    type(c_ptr) :: user = c_null_ptr, correction = c_null_ptr, shower = c_null_ptr
    type(c_ptr) :: matrix_element = c_null_ptr
    type(c_funptr) :: hardness = c_null_funptr
    integer(c_int32_t) :: line = 0
  end type

  ! io.h

  integer(c_int), parameter :: MECS_HEPMC3 = 0, MECS_LES_HOUCHES = 1
  integer(c_int), parameter :: MECS_NOTE_NO_CROSS_SECTION = 1, MECS_NOTE_WEIGHTS_SUM = 2
  integer(c_int), parameter :: MECS_NOTE_WHOLE_NUCLEUS = 4, MECS_NOTE_UNCLEAR_NUCLEUS = 8
  integer(c_int), parameter :: MECS_NOTE_SEVERAL_FILES = 16, MECS_NOTE_HEADER_DROPPED = 32
  integer(c_int), parameter :: MECS_NOTE_TRIALS = 64

  type, bind(c) :: mecs_subprocess
    real(c_double) :: cross_section = 0, error = 0, largest_weight = 0
    integer(c_int32_t) :: id = 0
  end type

  type, bind(c) :: mecs_run
    integer(c_size_t) :: size = 0
    type(c_ptr) :: weight_names = c_null_ptr
    integer(c_size_t) :: weight_count = 0
    type(c_ptr) :: subprocesses = c_null_ptr
    integer(c_size_t) :: subprocess_count = 0
    integer(c_int64_t) :: absent_weights = 0
    real(c_double) :: beam_energy(2) = 0
    integer(c_int32_t) :: beam_id(2) = 0, pdf_group(2) = 0, pdf_set(2) = 0, weighting = 0
    integer(c_int32_t) :: has_emission = 0
  end type

  type, bind(c) :: mecs_sample
    type(c_ptr) :: header = c_null_ptr, weight_labels = c_null_ptr
    integer(c_size_t) :: weight_count = 0, header_weights = 0
    integer(c_int64_t) :: key = 0
    real(c_double) :: beam_direction(3, 2) = 0
    integer(c_int32_t) :: notes = 0
  end type

  type, bind(c) :: mecs_writer_config
    integer(c_size_t) :: size = 0
    type(c_ptr) :: allocator = c_null_ptr, run = c_null_ptr
    type(c_funptr) :: write = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    integer(c_int) :: format = 0
    type(c_ptr) :: sample = c_null_ptr, provenance = c_null_ptr, pdf(2) = c_null_ptr
    integer(c_int32_t) :: along_beams = 0
  end type

  ! A file for a source or a writer. It must be a target, and stay open while they use it.
  type, bind(c) :: mecs_file
    type(c_ptr) :: stream = c_null_ptr
    integer(c_int) :: is_packed = 0
  end type

  interface
    type(c_ptr) function mecs_version() bind(c)
      import
    end function

    integer(c_int) function mecs_random_draw(random, stream, count, u, error) bind(c)
      import
      type(mecs_random), intent(in) :: random
      type(mecs_stream), intent(inout) :: stream
      integer(c_size_t), value :: count
      real(c_double), intent(out) :: u(*)
      type(mecs_error), intent(inout) :: error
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

    integer(c_int) function mecs_event_set_weights(event, count, weights, error) bind(c)
      import
      type(c_ptr), value :: event
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: weights(*)
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_event_copy(to, from, error) bind(c)
      import
      type(c_ptr), value :: to, from
      type(mecs_error), intent(inout) :: error
    end function

    type(c_ptr) function mecs_event_edit(event) bind(c)
      import
      type(c_ptr), value :: event
    end function

    type(c_ptr) function mecs_event_about(event) bind(c)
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

    type(c_ptr) function mecs_event_history(event, count) bind(c)
      import
      type(c_ptr), value :: event
      integer(c_size_t), intent(out) :: count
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

    integer(c_int) function mecs_form_factor(density, t_low, t_high, tolerance, result, error) &
        bind(c)
      import
      type(c_ptr), value :: density
      real(c_double), value :: t_low, t_high, tolerance
      type(mecs_integral), intent(inout) :: result
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_form_table_create(density, tolerance, table, error) bind(c)
      import
      type(c_ptr), value :: density
      real(c_double), value :: tolerance
      type(c_ptr), intent(out) :: table
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_form_table_destroy(table) bind(c)
      import
      type(c_ptr), value :: table
    end subroutine

    integer(c_int) function mecs_form_table_value(table, count, t, delta, error) bind(c)
      import
      type(c_ptr), value :: table
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: t(*)
      real(c_double), intent(out) :: delta(*)
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_form_table_inverse(table, count, delta, t, error) bind(c)
      import
      type(c_ptr), value :: table
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: delta(*)
      real(c_double), intent(out) :: t(*)
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_sampler_create(config, sampler, error) bind(c)
      import
      type(mecs_sampler_config), intent(in) :: config
      type(c_ptr), intent(out) :: sampler
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_sampler_destroy(sampler) bind(c)
      import
      type(c_ptr), value :: sampler
    end subroutine

    integer(c_int) function mecs_sampler_next(sampler, count, streams, emissions, error) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_size_t), value :: count
      type(mecs_stream), intent(inout) :: streams(*)
      type(mecs_emission), intent(inout) :: emissions(*)
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int64_t) function mecs_sampler_count(sampler, counter) bind(c)
      import
      type(c_ptr), value :: sampler
      integer(c_int), value :: counter
    end function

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

    integer(c_int64_t) function mecs_correction_count(correction, counter) bind(c)
      import
      type(c_ptr), value :: correction
      integer(c_int), value :: counter
    end function

    integer(c_int) function mecs_coupling_create(config, coupling, error) bind(c)
      import
      type(mecs_coupling_config), intent(in) :: config
      type(c_ptr), intent(out) :: coupling
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_coupling_destroy(coupling) bind(c)
      import
      type(c_ptr), value :: coupling
    end subroutine

    integer(c_int) function mecs_coupling_value(coupling, count, mu2, alpha, error) bind(c)
      import
      type(c_ptr), value :: coupling
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: mu2(*)
      real(c_double), intent(out) :: alpha(*)
      type(mecs_error), intent(inout) :: error
    end function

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

    integer(c_int) function mecs_pdf_value(pdf, count, x, q2, xf, error) bind(c)
      import
      type(c_ptr), value :: pdf
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: x(*), q2(*)
      real(c_double), intent(out) :: xf(*)
      type(mecs_error), intent(inout) :: error
    end function

    type(c_ptr) function mecs_qcd_kernel(splitting) bind(c)
      import
      integer(c_int), value :: splitting
    end function

    type(c_ptr) function mecs_qcd_kernel_sized(splitting, size) bind(c)
      import
      integer(c_int), value :: splitting
      integer(c_size_t), value :: size
    end function

    type(c_ptr) function mecs_photon_kernel(id) bind(c)
      import
      integer(c_int32_t), value :: id
    end function

    type(c_ptr) function mecs_builtin_process(process) bind(c)
      import
      integer(c_int), value :: process
    end function

    type(c_ptr) function mecs_builtin_process_sized(process, size) bind(c)
      import
      integer(c_int), value :: process
      integer(c_size_t), value :: size
    end function

    type(c_ptr) function mecs_top_pair_provider() bind(c)
      import
    end function

    integer(c_int) function mecs_generator_create(config, generator, error) bind(c)
      import
      type(mecs_generator_config), intent(in) :: config
      type(c_ptr), intent(out) :: generator
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_generator_destroy(generator) bind(c)
      import
      type(c_ptr), value :: generator
    end subroutine

    integer(c_int) function mecs_generator_event(generator, number, event, error) bind(c)
      import
      type(c_ptr), value :: generator
      integer(c_int64_t), value :: number
      type(c_ptr), value :: event
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_generator_cross_section(generator, value, uncertainty) bind(c)
      import
      type(c_ptr), value :: generator
      real(c_double), intent(out) :: value, uncertainty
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

    integer(c_int) function mecs_shower_needs(shower, hard, need, user, error) bind(c)
      import
      type(c_ptr), value :: shower, hard
      type(c_funptr), value :: need
      type(c_ptr), value :: user
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int64_t) function mecs_shower_count(shower, counter) bind(c)
      import
      type(c_ptr), value :: shower
      integer(c_int), value :: counter
    end function

    integer(c_int) function mecs_audit(config, findings, capacity, count, enhancement, error) &
        bind(c)
      import
      type(mecs_audit_config), intent(in) :: config
      type(mecs_finding), intent(inout) :: findings(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(out) :: count
      real(c_double), intent(out) :: enhancement
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_reader_create(allocator, source, reader, error) bind(c)
      import
      type(c_ptr), value :: allocator
      type(mecs_source), intent(in) :: source
      type(c_ptr), intent(out) :: reader
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_reader_destroy(reader) bind(c)
      import
      type(c_ptr), value :: reader
    end subroutine

    type(c_ptr) function mecs_reader_run(reader) bind(c)
      import
      type(c_ptr), value :: reader
    end function

    type(c_ptr) function mecs_reader_sample(reader) bind(c)
      import
      type(c_ptr), value :: reader
    end function

    integer(c_int) function mecs_reader_next(reader, event, error) bind(c)
      import
      type(c_ptr), value :: reader, event
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_reader_skip(reader, error) bind(c)
      import
      type(c_ptr), value :: reader
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_writer_create(config, writer, error) bind(c)
      import
      type(mecs_writer_config), intent(in) :: config
      type(c_ptr), intent(out) :: writer
      type(mecs_error), intent(inout) :: error
    end function

    subroutine mecs_writer_destroy(writer) bind(c)
      import
      type(c_ptr), value :: writer
    end subroutine

    integer(c_int) function mecs_writer_begin(writer, error) bind(c)
      import
      type(c_ptr), value :: writer
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_writer_event(writer, hard, event, error) bind(c)
      import
      type(c_ptr), value :: writer, hard, event
      type(mecs_error), intent(inout) :: error
    end function

    integer(c_int) function mecs_writer_end(writer, error) bind(c)
      import
      type(c_ptr), value :: writer
      type(mecs_error), intent(inout) :: error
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

    ! Of the C library.

    type(c_ptr) function mecs_c_fopen(name, mode) bind(c, name='fopen')
      import
      character(kind=c_char), intent(in) :: name(*), mode(*)
    end function

    type(c_ptr) function mecs_c_popen(name, mode) bind(c, name='popen')
      import
      character(kind=c_char), intent(in) :: name(*), mode(*)
    end function

    integer(c_int) function mecs_c_fclose(at) bind(c, name='fclose')
      import
      type(c_ptr), value :: at
    end function

    integer(c_int) function mecs_c_pclose(at) bind(c, name='pclose')
      import
      type(c_ptr), value :: at
    end function

    integer(c_int) function mecs_c_ferror(at) bind(c, name='ferror')
      import
      type(c_ptr), value :: at
    end function

    integer(c_size_t) function mecs_c_strlen(at) bind(c, name='strlen')
      import
      type(c_ptr), value :: at
    end function

    integer(c_size_t) function mecs_c_fread(bytes, size, count, stream) bind(c, name='fread')
      import
      type(c_ptr), value :: bytes, stream
      integer(c_size_t), value :: size, count
    end function

    integer(c_size_t) function mecs_c_fwrite(bytes, size, count, stream) bind(c, name='fwrite')
      import
      type(c_ptr), value :: bytes, stream
      integer(c_size_t), value :: size, count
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

  ! The event's own particles, until it next changes.
  function mecs_particles(event) result(particles)
    type(c_ptr), intent(in) :: event
    type(mecs_particle), pointer :: particles(:)
    type(mecs_particle), target, save :: none(0)
    type(c_ptr) :: first
    integer(c_size_t) :: count
    first = mecs_event_particles(event, count)
    particles => none
    if (count > 0) call c_f_pointer(first, particles, [count])
  end function

  ! A string of C's, such as the version or a weight's name.
  function mecs_text(string) result(text)
    type(c_ptr), intent(in) :: string
    character(len=:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    text = ''
    if (.not. c_associated(string)) return
    call c_f_pointer(string, letters, [mecs_c_strlen(string)])
    text = transfer(letters, repeat(' ', size(letters)))
  end function

  ! Opens a file to read ('r') or to write ('w'), and returns whether it could. A name in .gz passes
  ! through gzip, and is quoted for the shell.
  logical function mecs_open(file, path, mode)
    type(mecs_file), intent(out) :: file
    character(len=*), intent(in) :: path, mode
    character(len=:), allocatable :: quoted
    integer :: i
    file%stream = mecs_c_fopen(trim(path) // c_null_char, mode // c_null_char)
    if (c_associated(file%stream) .and. path(max(len_trim(path) - 2, 1):) == '.gz') then
      quoted = ''
      do i = 1, len_trim(path)
        quoted = quoted // path(i:i)
        if (path(i:i) == "'") quoted = quoted // achar(92) // "''"
      end do
      i = mecs_c_fclose(file%stream)
      file%is_packed = 1
      file%stream = mecs_c_popen(merge("gzip -dc <'", "gzip -c  >'", mode == 'r') // quoted // "'" // c_null_char, &
                          mode // c_null_char)
    end if
    mecs_open = c_associated(file%stream)
  end function

  ! Returns whether all went well with the file.
  logical function mecs_close(file)
    type(mecs_file), intent(inout) :: file
    mecs_close = .false.
    if (.not. c_associated(file%stream)) return
    if (file%is_packed /= 0) mecs_close = mecs_c_pclose(file%stream) == 0
    if (file%is_packed == 0) mecs_close = mecs_c_fclose(file%stream) == 0
    file%stream = c_null_ptr
  end function

  ! For a reader, or for the grid of parton densities.
  type(mecs_source) function mecs_source_of(file)
    type(mecs_file), intent(in), target :: file
    mecs_source_of = mecs_source(c_funloc(mecs_file_read), c_loc(file), c_null_ptr)
  end function

  ! Has a writer write to the file.
  subroutine mecs_write_to(config, file)
    type(mecs_writer_config), intent(inout) :: config
    type(mecs_file), intent(in), target :: file
    config%write = c_funloc(mecs_file_write)
    config%user = c_loc(file)
  end subroutine

  integer(c_int) function mecs_file_read(file, bytes, capacity, count) bind(c)
    type(mecs_file), intent(in) :: file
    type(c_ptr), value :: bytes
    integer(c_size_t), value :: capacity
    integer(c_size_t), intent(out) :: count
    mecs_file_read = 1
    count = 0
    if (.not. c_associated(file%stream)) return
    count = mecs_c_fread(bytes, 1_c_size_t, capacity, file%stream)
    mecs_file_read = mecs_c_ferror(file%stream)
  end function

  integer(c_int) function mecs_file_write(file, bytes, count) bind(c)
    type(mecs_file), intent(in) :: file
    type(c_ptr), value :: bytes
    integer(c_size_t), value :: count
    mecs_file_write = 1
    if (.not. c_associated(file%stream)) return
    if (mecs_c_fwrite(bytes, 1_c_size_t, count, file%stream) == count) mecs_file_write = 0
  end function

end module
