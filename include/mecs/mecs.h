/* mecs: matrix-element corrected showers. base.h states the conventions of the whole interface. */
#ifndef MECS_MECS_H
#define MECS_MECS_H

#include <mecs/audit.h>
#include <mecs/base.h>
#include <mecs/correction.h>
#include <mecs/coupling.h>
#include <mecs/density.h>
#include <mecs/event.h>
#include <mecs/form_factor.h>
#include <mecs/generator.h>
#include <mecs/io.h>
#include <mecs/kernel.h>
#include <mecs/pdf.h>
#include <mecs/process.h>
#include <mecs/provider.h>
#include <mecs/shower.h>
#include <mecs/veto.h>

#endif
