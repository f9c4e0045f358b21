/* What the runtime knows of the program: its lambdas, its variables and its command line. */
#pragma once
#include "stack/integer.h"
#include "value/value.h"

#ifndef BFC_TAGGED
#define BFC_TAGGED 1
#endif

/* The program defines this. It runs a lambda on the stack in memory, or returns false if none
 * has that number. */
#if BFC_LIBRARY
static bool bfc_call_lambda(bfc_int number, const char *at);
#else
bool bfc_call_lambda(bfc_int number, const char *at);
#endif

#if BFC_TAGGED
typedef struct {
    bfc_value *value;
    const char *name;
    /* What it holds in a newly opened scope, unless it is global. */
    enum { BFC_GLOBAL, BFC_SCOPED_ZERO, BFC_SCOPED_UNDEFINED } scope;
} bfc_variable;
#else
typedef bfc_int *bfc_variable;
#endif

/* If a primitive may reach any variable, these are all of them, in the front end's order. */
static const bfc_variable *bfc_variables;
static size_t bfc_variable_count;

static void bfc_list_variables(const bfc_variable *variables, size_t count) {
    bfc_variables = variables;
    bfc_variable_count = count;
}

static int bfc_argc;
static char **bfc_argv;

static void bfc_keep_arguments(int argc, char **argv) {
    bfc_argc = argc;
    bfc_argv = argv;
}
