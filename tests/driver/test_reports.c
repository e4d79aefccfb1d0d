#include "script.h"

int main(void) {
    return run_shell_tests("tests/driver/reports.sh");
}
