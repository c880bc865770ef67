/* The functions that concern the library as a whole. */

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "handles.h"

TEST(the_versions_agree) {
    char from_numbers[40];
    snprintf(from_numbers, sizeof from_numbers, "%d.%d.%d", GIZMO_VERSION_MAJOR, GIZMO_VERSION_MINOR,
             GIZMO_VERSION_PATCH);
    CHECK_SAME(from_text(from_numbers), from_text(CARGO_VERSION));
    CHECK_SAME(from_text(GIZMO_VERSION_STRING), from_text(CARGO_VERSION));
    CHECK_SAME(from_text(gizmo_version_string()), from_text(CARGO_VERSION));
}

TEST(every_status_has_a_message_of_its_own) {
    const char *unknown = gizmo_status_message(INT32_MAX);
    CHECK(strlen(unknown) > 0);
    CHECK_SAME(from_text(gizmo_status_message(INT32_MIN)), from_text(unknown));
    for (gizmo_status status = GIZMO_ERROR_INTERNAL; status <= GIZMO_LOST; status++) {
        CHECK(strcmp(gizmo_status_message(status), unknown) != 0);
        for (gizmo_status other = GIZMO_ERROR_INTERNAL; other < status; other++) {
            CHECK(strcmp(gizmo_status_message(status), gizmo_status_message(other)) != 0);
        }
    }
}

TEST(the_best_exponent_follows_the_probability) {
    const struct {
        double probability;
        uint32_t exponent;
    } cases[] = {{0, 0}, {0.5, 0}, {0.9, 3}, {ROULETTE, 5}, {0.999, 9}, {1, 63}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint32_t exponent;
        CHECK_OK(gizmo_best_exponent(cases[i].probability, &exponent));
        CHECK_EQUAL(exponent, cases[i].exponent);
    }
}

TEST(what_is_no_probability_is_refused) {
    const double refused[] = {-0.001, 1.001, NAN, INFINITY};
    uint32_t exponent;
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        CHECK_EQUAL(gizmo_best_exponent(refused[i], &exponent), GIZMO_ERROR_ARGUMENT);
    }
}
