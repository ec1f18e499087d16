// SPDX-License-Identifier: GPL-2.0-only
/* Runs compiled expressions. Evaluating changes nothing, so a block that must wait is read again.
 */
#include "lang/macro/macro.h"

#define MIN_MAGNITUDE 1e-29
#define MAX_BITS 4294967295.0
#define RADIANS (M_PI / 180)

/* A level of brackets holds at most a comparison, a sum, a product and a first argument. */
#define STACK_SIZE (4 * (MAX_BRACKET_DEPTH + 2))

int macro_whole(struct fanuc *fanuc, double value, int *whole)
{
	value = vacant_as_zero(value);
	if (fabs(value) > WORD_MAX)
		return refuse_block(fanuc, FAULT_TOO_MANY_DIGITS, "%.10g has more than 8 digits",
				    value);
	*whole = value == (int)value ? (int)value : (int)round_decimal(value);
	return 0;
}

/* Exact at multiples of 90 degrees, and at 30, so that such results compare equal. */
static double sine(double degrees)
{
	double angle = remainder(degrees, 360);

	if (fabs(angle) > 90)
		angle = copysign(180, angle) - angle;
	return fabs(angle) == 30 ? copysign(0.5, angle) : sin(angle * RADIANS);
}

static double as_angle(const struct fanuc *fanuc, double radians)
{
	double degrees = radians / RADIANS;

	return degrees < 0 && !fanuc->machine->parameters.signed_angles ? degrees + 360 : degrees;
}

/* 0.3 / 0.1 is a hair below 3 in binary, and FIX must not make it 2. */
static double snapped(double value)
{
	return fabs(value - round(value)) <= 1e-13 * fabs(value) ? round(value) : value;
}

static int convert_digits(struct fanuc *fanuc, const struct op *op, double *value)
{
	unsigned int from = op->code == OP_BCD ? 10 : 16, to = op->code == OP_BCD ? 16 : 10;
	double given = round(*value), weight = 1;

	if (given < 0 || given > (op->code == OP_BCD ? WORD_MAX : MAX_BITS))
		return refuse_word(fanuc, FAULT_ARGUMENT, op, "%.10g does not fit eight BCD digits",
				   given);
	*value = 0;
	for (uint32_t rest = (uint32_t)given; rest; rest /= from) {
		if (rest % from > 9)
			return refuse_word(fanuc, FAULT_ARGUMENT, op,
					   "BIN: %.0f, or %X in hexadecimal, has a digit above 9",
					   given, (uint32_t)given);
		*value += weight * (rest % from);
		weight *= to;
	}
	return 0;
}

static int check_domain(struct fanuc *fanuc, const struct op *op, double x)
{
	if (op->code == OP_TAN && sine(x + 90) == 0)
		return refuse_word(fanuc, FAULT_ZERO_DIVISOR, op, "TAN[%.10g] is infinite", x);
	if ((op->code == OP_ASIN || op->code == OP_ACOS) && fabs(snapped(x)) > 1)
		return refuse_word(fanuc, FAULT_OVERFLOW, op,
				   "ASIN and ACOS take -1 to 1, not %.10g", x);
	if (op->code == OP_SQRT && x < 0)
		return refuse_word(fanuc, FAULT_ARGUMENT, op, "SQRT of %.10g, which is negative",
				   x);
	if (op->code == OP_LN && x <= 0)
		return refuse_word(fanuc, FAULT_OVERFLOW, op,
				   "LN of %.10g, which is not above zero", x);
	return 0;
}

static double function_of(const struct fanuc *fanuc, enum opcode code, double x, int decimals)
{
	switch (code) {
	case OP_SIN:
		return sine(x);
	case OP_COS:
		return sine(x + 90);
	case OP_TAN:
		return sine(x) / sine(x + 90);
	case OP_ASIN:
		return as_angle(fanuc, asin(snapped(x)));
	case OP_ACOS:
		return acos(snapped(x)) / RADIANS;
	case OP_ATAN:
		return atan(x) / RADIANS;
	case OP_SQRT:
		return sqrt(x);
	case OP_ABS:
		return fabs(x);
	case OP_LN:
		return log(x);
	case OP_EXP:
		return exp(x);
	case OP_ROUND:
		return round_decimal(x * pow(10, decimals)) / pow(10, decimals);
	case OP_FIX:
		return trunc(snapped(x));
	case OP_FUP:
		return copysign(ceil(fabs(snapped(x))), x);
	default:
		return -x;
	}
}

static int unary(struct fanuc *fanuc, const struct op *op, int decimals, double *value)
{
	*value = vacant_as_zero(*value);
	if (op->code == OP_BCD || op->code == OP_BIN)
		return convert_digits(fanuc, op, value);
	if (check_domain(fanuc, op, *value))
		return -1;
	*value = function_of(fanuc, op->code, *value, decimals);
	return 0;
}

static int whole_operation(struct fanuc *fanuc, const struct op *op, double *a, double b)
{
	int64_t x, y;

	if (fabs(*a) > MAX_BITS || fabs(b) > MAX_BITS)
		return refuse_word(fanuc, FAULT_OVERFLOW, op,
				   "%.10g and %.10g do not both fit 32 bits", *a, b);
	x = llround(*a);
	y = llround(b);
	if (op->code == OP_MOD && !y)
		return refuse_word(fanuc, FAULT_ZERO_DIVISOR, op, "%.10g MOD zero", *a);
	if (op->code == OP_MOD)
		*a = (double)(x % y);
	else
		*a = (double)(op->code == OP_AND ? x & y : op->code == OP_OR ? x | y : x ^ y);
	return 0;
}

/* Only EQ and NE tell a vacant value from zero. */
static bool compare(enum opcode code, double a, double b)
{
	if (code == OP_EQ || code == OP_NE)
		return (a == b || (isnan(a) && isnan(b))) == (code == OP_EQ);
	a = vacant_as_zero(a);
	b = vacant_as_zero(b);
	if (code == OP_GT || code == OP_LE)
		return (a > b) == (code == OP_GT);
	return (a < b) == (code == OP_LT);
}

static int binary(struct fanuc *fanuc, const struct op *op, double *a, double b)
{
	if (op->code >= OP_EQ) {
		*a = compare(op->code, *a, b);
		return 0;
	}
	*a = vacant_as_zero(*a);
	b = vacant_as_zero(b);
	switch (op->code) {
	case OP_ADD:
		*a += b;
		return 0;
	case OP_SUBTRACT:
		*a -= b;
		return 0;
	case OP_MULTIPLY:
		*a *= b;
		return 0;
	case OP_DIVIDE:
		if (b == 0)
			return refuse_word(fanuc, FAULT_ZERO_DIVISOR, op,
					   "%.10g is divided by zero, or by a vacant variable", *a);
		*a /= b;
		return 0;
	case OP_ATAN2:
		*a = as_angle(fanuc, atan2(*a, b));
		return 0;
	case OP_POW:
		*a = pow(*a, b);
		return 0;
	default:
		return whole_operation(fanuc, op, a, b);
	}
}

static int check_result(struct fanuc *fanuc, const struct op *op, double *value)
{
	if (!(fabs(*value) <= MAX_MAGNITUDE))
		return refuse_word(fanuc, FAULT_OVERFLOW, op,
				   "the result, %g, is not a number up to %g", *value,
				   MAX_MAGNITUDE);
	if (fabs(*value) < MIN_MAGNITUDE)
		*value = 0;
	return 0;
}

static int fetch(struct fanuc *fanuc, const struct op *op, double *value)
{
	int number = op->variable;

	if (op->code == OP_INDIRECT && macro_whole(fanuc, *value, &number))
		return -1;
	if (!variable_read(fanuc, number, value))
		return 0;
	if (!fanuc->pause)
		fanuc->alarm->column = op->column;
	return -1;
}

int macro_evaluate(struct fanuc *fanuc, const struct op *ops, int count, int decimals,
		   double *value)
{
	double *top = fanuc->stack;

	_Static_assert(ARRAY_SIZE(fanuc->stack) > STACK_SIZE, "the deepest expression must fit");
	for (const struct op *op = ops; op < ops + count; op++) {
		if (op->code == OP_NUMBER) {
			*++top = op->number;
		} else if (op->code <= OP_INDIRECT) {
			top += op->code == OP_VARIABLE;
			if (fetch(fanuc, op, top))
				return -1;
		} else if (op->code < OP_ADD) {
			if (unary(fanuc, op, decimals, top) || check_result(fanuc, op, top))
				return -1;
		} else {
			top--;
			if (binary(fanuc, op, top, top[1]) || check_result(fanuc, op, top))
				return -1;
		}
	}
	*value = *top;
	return 0;
}
