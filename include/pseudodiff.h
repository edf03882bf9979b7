/* pseudodiff: the whole public API. */
#ifndef PSEUDODIFF_H
#define PSEUDODIFF_H

#include "pseudodiff/derivative.h"
#include "pseudodiff/helmholtz.h"
#include "pseudodiff/idr.h"
#include "pseudodiff/ladder.h"
#include "pseudodiff/lockstep.h"
#include "pseudodiff/pc.h"
#include "pseudodiff/threads.h"

#endif
