#include "scheme/lane_formula.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_OPERATIONS = 256, MAX_DEPTH = 24 };

/* A binary operator's code is its character. */
enum { NUMBER = 'n', VARIABLE = 'v', FUNCTION = 'f', SQUARE = 's', ROOT = 'r', NEGATE = 'm' };

typedef struct {
    int code;
    Variable variable;
    double number;
    double (*function)(double);
} Operation;

struct LaneFormula {
    const Formula *formula;
    int count;                            /* 0: muParser evaluates it */
    Operation operations[MAX_OPERATIONS]; /* in postfix order */
};

static const char variable_letters[VAR_COUNT + 1] = "xytWuvij";

static const struct {
    const char *name;
    double (*function)(double);
} functions[] = {
    {"sqrt(", sqrt}, {"abs(", fabs},  {"exp(", exp},   {"ln(", log},    {"log(", log},
    {"sin(", sin},   {"cos(", cos},   {"tan(", tan},   {"atan(", atan}, {"sinh(", sinh},
    {"cosh(", cosh}, {"tanh(", tanh}, {"asin(", asin}, {"acos(", acos},
};

typedef struct {
    const char *next;
    LaneFormula *compiled;
    int height; /* of the stack when the operations so far have run */
} Parser;

static bool take(Parser *parser, const char *word) {
    parser->next += strspn(parser->next, " ");
    const bool found = strncmp(parser->next, word, strlen(word)) == 0;
    parser->next += found ? strlen(word) : 0;
    return found;
}

static bool emit(Parser *parser, Operation operation, int operands) {
    parser->height += 1 - operands;
    if (parser->compiled->count == MAX_OPERATIONS || parser->height > MAX_DEPTH)
        return false;
    parser->compiled->operations[parser->compiled->count++] = operation;
    return true;
}

static bool parse_sum(Parser *parser);

static bool parse_operand(Parser *parser) {
    if (take(parser, "("))
        return parse_sum(parser) && take(parser, ")");
    for (int i = 0; i < LENGTH(functions); i++)
        if (take(parser, functions[i].name)) {
            const Operation call = {.code = functions[i].function == sqrt ? ROOT : FUNCTION,
                                    .function = functions[i].function};
            return parse_sum(parser) && take(parser, ")") && emit(parser, call, 1);
        }
    if (take(parser, "pi"))
        return emit(parser, (Operation){.code = NUMBER, .number = M_PI}, 0);
    for (Variable variable = 0; variable < VAR_COUNT; variable++)
        if (take(parser, (char[]){variable_letters[variable], '\0'}))
            return emit(parser, (Operation){.code = VARIABLE, .variable = variable}, 0);
    if (!isdigit((unsigned char)*parser->next) && *parser->next != '.')
        return false;
    char *end;
    const double number = strtod(parser->next, &end);
    parser->next = end;
    return emit(parser, (Operation){.code = NUMBER, .number = number}, 0);
}

static bool parse_power(Parser *parser) {
    if (take(parser, "-"))
        return parse_power(parser) && emit(parser, (Operation){.code = NEGATE}, 1);
    if (!parse_operand(parser))
        return false;
    if (!take(parser, "^"))
        return true;
    if (!parse_power(parser))
        return false;
    Operation *exponent = &parser->compiled->operations[parser->compiled->count - 1];
    if (exponent->code != NUMBER || exponent->number != 2)
        return emit(parser, (Operation){.code = '^'}, 2);
    exponent->code = SQUARE;
    parser->height--;
    return true;
}

/* Terms joined from the left by either of two operators. */
static bool parse_chain(Parser *parser, bool (*parse_term)(Parser *), const char *one,
                        const char *other) {
    bool parsed = parse_term(parser);
    while (parsed && (take(parser, one) || take(parser, other))) {
        const Operation join = {.code = (unsigned char)parser->next[-1]};
        parsed = parse_term(parser) && emit(parser, join, 2);
    }
    return parsed;
}

static bool parse_product(Parser *parser) {
    return parse_chain(parser, parse_power, "*", "/");
}

static bool parse_sum(Parser *parser) {
    return parse_chain(parser, parse_product, "+", "-");
}

/* muParser defines what a formula means, so a reading that differs from it is dropped. */
static bool agrees_with_muparser(const LaneFormula *compiled) {
    for (int trial = 1; trial <= 8; trial++) {
        LaneVariables at = {0};
        for (int i = 0; i < VAR_COUNT; i++)
            at.shared[i] = 0.4 * (trial > 4) + 0.37 * sin(7 * trial + 3 * i);
        double ours;
        lane_formula_values(compiled, &at, 1, &ours);
        const double theirs = formula_value(compiled->formula, at.shared);
        if (isfinite(theirs) ? !(fabs(ours - theirs) <= 1e-9 * fabs(theirs)) : isfinite(ours))
            return false;
    }
    return true;
}

LaneFormula *lane_formula_create(const Formula *formula) {
    LaneFormula *compiled = NEW(LaneFormula, 1);
    compiled->formula = formula;
    Parser parser = {formula_text(formula), compiled, 0};
    if (!parse_sum(&parser) || *parser.next != '\0' || !agrees_with_muparser(compiled))
        compiled->count = 0;
    return compiled;
}

void lane_formula_destroy(LaneFormula *compiled) {
    free(compiled);
}

bool lane_formula_is_fast(const LaneFormula *compiled) {
    return compiled->count > 0;
}

typedef struct {
    int count; /* 1 if all lanes share the value */
    double lanes[MAX_LANES];
} Value;

#define EACH_LANE(expression)                                                                      \
    for (int l = 0; l < count; l++)                                                                \
    a[l] = (expression)

static void spread(Value *value, int count) {
    const double shared = value->lanes[0];
    for (int l = value->count; l < count; l++)
        value->lanes[l] = shared;
    value->count = count;
}

static void apply_binary(int code, Value *left, Value *right) {
    const int count = left->count > right->count ? left->count : right->count;
    spread(left, count);
    spread(right, count);
    double *restrict a = left->lanes;
    const double *restrict b = right->lanes;
    if (code == '+')
        EACH_LANE(a[l] + b[l]);
    else if (code == '-')
        EACH_LANE(a[l] - b[l]);
    else if (code == '*')
        EACH_LANE(a[l] * b[l]);
    else if (code == '/')
        EACH_LANE(a[l] / b[l]);
    else
        EACH_LANE(pow(a[l], b[l]));
}

static void apply_unary(const Operation *operation, Value *value) {
    const int count = value->count;
    double *a = value->lanes;
    if (operation->code == SQUARE)
        EACH_LANE(a[l] * a[l]);
    else if (operation->code == ROOT)
        EACH_LANE(sqrt(a[l]));
    else if (operation->code == NEGATE)
        EACH_LANE(-a[l]);
    else
        EACH_LANE(operation->function(a[l]));
}

static void push(const Operation *operation, const LaneVariables *variables, int count,
                 Value *value) {
    const bool is_number = operation->code == NUMBER;
    const double *lanes = is_number ? NULL : variables->lanes[operation->variable];
    value->count = lanes ? count : 1;
    value->lanes[0] = is_number ? operation->number : variables->shared[operation->variable];
    for (int l = 0; lanes && l < count; l++)
        value->lanes[l] = lanes[l];
}

static void evaluate_by_muparser(const Formula *formula, const LaneVariables *variables, int count,
                                 double *values) {
    double at[VAR_COUNT];
    unsigned varying = 0;
    for (int lane = 0; lane < count; lane++) {
        for (int i = 0; i < VAR_COUNT; i++) {
            at[i] = variables->lanes[i] ? variables->lanes[i][lane] : variables->shared[i];
            varying |= variables->lanes[i] ? VAR_BIT(i) : 0;
        }
        const bool repeats = lane > 0 && !formula_uses(formula, varying);
        values[lane] = repeats ? values[0] : formula_value(formula, at);
    }
}

void lane_formula_values(const LaneFormula *compiled, const LaneVariables *variables, int count,
                         double *values) {
    if (compiled->count == 0) {
        evaluate_by_muparser(compiled->formula, variables, count, values);
        return;
    }
    Value stack[MAX_DEPTH];
    int top = 0;
    push(&compiled->operations[0], variables, count, &stack[0]);
    for (int i = 1; i < compiled->count; i++) {
        const Operation *operation = &compiled->operations[i];
        if (operation->code == NUMBER || operation->code == VARIABLE) {
            push(operation, variables, count, &stack[++top]);
        } else if (operation->code >= 'a') {
            apply_unary(operation, &stack[top]);
        } else if (top > 0) {
            top--;
            apply_binary(operation->code, &stack[top], &stack[top + 1]);
        }
    }
    spread(&stack[0], count);
    memcpy(values, stack[0].lanes, count * sizeof *values);
}
