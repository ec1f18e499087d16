// SPDX-License-Identifier: GPL-2.0-only
/* Variables, expressions, statements and calls, seen through the moves that they make. */
#include <stdlib.h>
#include <string.h>

#include "lang/macro/pattern.h"
#include "support/program.h"

/* covers: macro-variables macro-word-value macro-vacant macro-precision */
static void variables(void **state)
{
	assert_program("", "#4=6\n#[#4+100]=2.0005\nX#106 Y-#4 Z#9\nM30\n",
		       "rapid X2.001 Y-6; end");
	assert_program("", "#2=#1\n#3=#1*2\nX1. Y1.\nX#2 Y#3\nM30\n", "rapid X1 Y1; rapid Y0; end");
	assert_program("", "IF[#1NE0]THEN#2=4\nIF[#1GE0]THEN#3=5\nX#2Y#3\nM30\n",
		       "rapid X4 Y5; end");
	assert_program("", "#1=123456789\nX[#1-123456780]\n#1=#200\n", "rapid X9; PS0115");
	assert_program("", "#0=1\n", "PS0116");
	assert_program("", "#1=8\nX#1/2\n", "PS0125");
}

/* covers: macro-operators macro-brackets macro-slash macro-abbreviations macro-bcd-bin */
static void operators(void **state)
{
	assert_program("", "X[1+7AND2] Y[9-8/4*3] Z[17MOD5]\nM30\n", "rapid X3 Y3 Z2; end");
	assert_program("", "X[[[[[1]]]]]\nX[[[[[[1]]]]]]\n", "rapid X1; PS0118");
	assert_program("", "X[SQ[81]] Y[BCD[19]] Z[BIN[66]]\nX[BIN[10]]\n",
		       "rapid X9 Y25 Z42; PS0119");
	assert_program("", "#1=1/#2\n", "PS0112");
}

/* covers: macro-trig macro-inverse-trig macro-sqrt-ln-exp macro-round macro-fix-fup */
static void functions(void **state)
{
	assert_program("", "X[8*SIN[210]] Y[COS[60]] Z[TAN[45]]\nX[TAN[270]]\n",
		       "rapid X-4 Y0.5 Z1; PS0112");
	assert_program("", "X[ATAN[-2]/[2]] Y[ACOS[0]] Z[ASIN[-1]]\nM30\n",
		       "rapid X315 Y90 Z270; end");
	assert_program("6004#0=1", "X[ATAN[-2]/[2]]\nX[ACOS[2]]\n", "rapid X-45; PS0111");
	assert_program("", "X[LN[EXP[3]]] Y[ABS[-2]]\nX[SQRT[-1]]\n", "rapid X3 Y2; PS0119");
	assert_program("", "#1=ROUND[6.5]\nX#1 Y[ROUND[6.5004]]\nM30\n", "rapid X7 Y6.5; end");
	assert_program("", "X[FIX[-2.7]] Y[FUP[-2.1]] Z[FIX[0.3/0.1]]\nM30\n",
		       "rapid X-2 Y-3 Z3; end");
}

/* covers: macro-statement macro-goto macro-if macro-while */
static void statements(void **state)
{
	assert_program("", "N4 #1=#1+1\nX#1\nIF[#1LT2]GOTO4\nGOTO[3*3]\nX50.\nN9 M30\n",
		       "rapid X1; rapid X2; end");
	assert_program(
		"",
		"WHILE[#1LT2]DO1\n#1=#1+1\n#2=0\nDO2\n#2=#2+1\nIF[#2EQ3]GOTO7\nEND2\nN7 X#1 Y#2\nEND1\nM30\n",
		"rapid X1 Y3; rapid X2; end");
	assert_program("", "GOTO5\nDO1\nN5 X1.\nEND1\n", "rapid X1; PS0124");
	assert_program("", "DO1\nDO1\nEND1\nEND1\n", "PS0124");
	assert_program("", "GOTO8\nM30\nO2\nN8 M99\n", "PS0078");
	assert_program("", "#1=2 X1.\n", "PS0127");
}

/* covers: m98-subprogram m99-special program-number program-number-8 fs15-format */
static void subprograms(void **state)
{
	assert_program("", "G91 M98 P20007\nM98 P7 L0\nM30\n:7\nX1.\nM99\n",
		       "rapid X1; rapid X2; end");
	assert_program("", "M98 P20007\nM30\nO7\nX1.\nM99\nO20007\nY1.\nM99\n", "rapid Y1; end");
	assert_program("", "M98 Q40\nM98 <Side-A>\nM30\nN40 X1.\nM99\n<SIDE-A>\nY1.\nM99\n",
		       "rapid X1; rapid Y1; end");
	assert_program("", "%O3\nM98 P4\nX9.\nN6 M30\nO4\nY1.\nM99 P6\n", "rapid Y1; end");
	assert_program("", "O1\nM98 P1\n", "PS0077");
	assert_program("", "M98 P2\nM30\nO2\nX1.\nO3\nM99\n", "rapid X1; PS5010");
	assert_program("1#1=1", "G91 M98 P30007 L2\nM30\nO7\nX1.\nM99\n",
		       "rapid X1; rapid X2; end");
}

/* covers: g65-call macro-arguments-1 macro-arguments-2 macro-argument-units macro-nesting */
static void macro_calls(void **state)
{
	assert_program("", "#1=9\nG65 P5 A2. W250 H7\nZ#1\nM30\nO5\nX#1 Y#23 Z#11\nM99\n",
		       "rapid X2 Y0.25 Z7; rapid Z9; end");
	assert_program("", "G65 P5 J1. I2. K3. K4.\nM30\nO5\nX#5 Y#7 Z#12\nM99\n",
		       "rapid X1 Y2 Z4; end");
	assert_program("", "O1\nG65 P1\n", "PS0122");
	assert_program("", "G65 P1 G1\n", "PS0129");
}

/* covers: g66-modal-call */
static void modal_calls(void **state)
{
	assert_program("", "G66 P5 Z-2.\nM8\nX1.\nG67\nX2.\nM30\nO5\nZ#26\nZ0\nM99\n",
		       "coolant flood; rapid X1; rapid Z-2; rapid Z0; rapid X2; end");
	assert_program("", "G91 G0\nG66 P5\nG66 P6\nX1.\nM30\nO5\nZ1.\nM99\nO6\nY1.\nM99\n",
		       "rapid X1; rapid Y1; rapid Z1; end");
	assert_program("", "G66.1 P5\nG1 X3.\nG67\nM30\nO5\nY#24 Z#10\nM99\n", "rapid Y3 Z1; end");
}

/* covers: macro-call-g macro-call-m sub-call-m sub-call-t */
static void calls_by_code(void **state)
{
	assert_program("6052=28", "G28 X4.\nM30\nO9012\nG28 Y#24\nM99\n",
		       "rapid Y4; rapid Y0; end");
	assert_program("6081=70", "M70 X4.\nM30\nO9021\nY#24 M70\nM99\n", "rapid Y4; M70; end");
	assert_program("6072=6", "T2 M6\nM30\nO9002\nZ5.\nM6\nM99\n", "rapid Z5; tool 2; end");
	assert_program("6001#5=1", "T8\nM30\nO9000\nT[#149+1] M6\nM99\n", "tool 9; end");
}

/* covers: sysvar-offset-c sysvar-work sysvar-work-short sysvar-work-added */
/* covers: sysvar-block-end sysvar-position sysvar-length-lag */
static void offset_variables(void **state)
{
	assert_program(
		"",
		"#2204=10\n#10004=1\n#13004=3\nG43 H4 Z2.\nX#5003 Y#5043\nX#5083 Y#13004\nM30\n",
		"rapid Z13; rapid X2 Y13; rapid X11 Y3; end");
	assert_program("", "#5221=5\n#7022=6\nX#2501 Y#14022\nZ#5021\nM30\n",
		       "rapid X10 Y6; rapid Z10; end");
	assert_program("", "G20\n#5221=1\nX0\n#5021=1\n", "rapid X25.4; PS0116");
}

/* covers: sysvar-modal-g sysvar-modal-words sysvar-alarm sysvar-timers sysvar-parts sysvar-settings
 */
static void other_variables(void **state)
{
	assert_program(
		"", "G54.1 P3\nN12 G19 F70. T5\nX#4002 Y#4109 Z#4114\nX#4014 Y#4130 Z#4120\nM30\n",
		"rapid X19 Y70 Z12; rapid X54.1 Y3 Z5; end");
	assert_program("", "#3000=12(NO STOCK)\n", "MC3012");
	assert_program("", "#3001=0\nG4 P700\nX[FIX[#3001/100]]\nM30\n",
		       "dwell 0.7; rapid X7; end");
	assert_program("6711=4", "X#3901\n#3902=-1\n", "rapid X4; PS0119");
	assert_program("", "#3005=4\nX1.\nM30\n", "rapid X25.4; end");
}

/* covers: macro-dprnt macro-popen-pclos */
static void printing(void **state)
{
	assert_program("", "#1=-7.256\nPOPEN\nDPRNT[D*#1[32]/#2[10]]\nPCLOS\nM30\n",
		       "port; print 'D -  7.26/ 0'; port; end");
	assert_program("6001#1=1", "#1=40\nPOPEN\nDPRNT[#1[31]]\nDPRNT[#1[11]]\n",
		       "port; print '40.0'; print '40.0'; PS5010");
	assert_path("", "#1=1.5\nDPRNT[#1[54]#1[01]]\n", "print '     1.5000 1.5'; end");
	assert_path("", "#1=30000000\nBPRNT[#1[2]]\n", "SW0014");
}

/* covers: g10-l50 */
static void data_entry(void **state)
{
	assert_program("", "G10 L52\nN3401 R1\nN1241 P3 R-4000\nG11\nX2\nG91 G30 Z0\nM30\n",
		       "rapid X2; rapid Z-4; end");
	assert_program("", "G10 L50\nN1320 P1 R5\n", "PS0231");
	assert_program("", "G10 L50\nG0 X1.\n", "PS0231");
	assert_program("", "G10 L85 P600(4004000000000000)\nSETVN 500[A,B]\nX#600\nM30\n",
		       "rapid X2.5; end");
}

/* covers: pattern-menu pattern-data pattern-characters sysvar-pattern */
static void patterns_are_read_as_text(void **state)
{
	static const char text[] =
		"O9500\nG65 H90 P072 073\nG65 H91 P2 Q083076 R079084\nM99\nO9502\nG65 H92 P065032\nG65 H93 P503 Q087032\nG65 H94 P079075\nM99\n";
	struct scratch_file file = scratch_file_new(text, strlen(text));
	struct program *program = program_new("");
	struct pattern_page page;

	assert_int_equal(pattern_read(&page, file.path, "menu", 0, &program->alarm), 0);
	assert_string_equal(page.title, "HI");
	assert_int_equal(page.items[0].number, 2);
	assert_string_equal(page.items[0].name, "SLOT");
	assert_int_equal(pattern_read(&page, file.path, "menu", 2, &program->alarm), 0);
	assert_int_equal(page.items[0].number, 503);
	assert_string_equal(page.comments[0], "OK");
	assert_int_equal(pattern_read(&page, file.path, "menu", 3, &program->alarm), -1);
	assert_int_equal(interp_set_pattern(program->interp, 2), 0);
	assert_runs(program, "X#5900\nM30\n", "rapid X2; end");
	scratch_file_free(&file);
	program_free(program);
}

static void random_macros_end_or_alarm_with_a_place(void **state)
{
	static const char *const pieces[] = {
		"#1=#1+1\n",
		"N1 ",
		"N2 ",
		"GOTO1\n",
		"IF[#1LT9]GOTO2\n",
		"DO1\n",
		"END1\n",
		"WHILE[#1LT5]DO2\n",
		"END2\n",
		"M98P1\n",
		"G65P1",
		"G66P1\n",
		"G66.1P1\n",
		"G67\n",
		"M99\n",
		"M99P1\n",
		"X#1",
		"Z-2.",
		"R1.",
		"Q1.",
		"K2",
		"F90.",
		"G83",
		"G84",
		"G87",
		"G88",
		"G75I1.",
		"G31",
		"M29S9\n",
		"G80\n",
		"G91",
		"#2=",
		"SIN[",
		"[",
		"]",
		"#[#1]",
		"*",
		"\n",
		"\n",
		"\n",
	};
	struct program *program = program_new("");
	uint64_t seed = 3;

	interp_set_budget(program->interp, 300);
	for (int round = 0; round < 3000; round++) {
		char text[512];
		char *end = stpcpy(text, "O1\nF9.\n");

		for (int i = 0; i < 14; i++)
			end = stpcpy(end, pieces[seeded_between(&seed, 0, ARRAY_SIZE(pieces) - 1)]);
		stpcpy(end, "\nM30\n");
		program->position = (struct vec){ 0 };
		if (!program_run(program, text))
			assert_true(program->alarm.code[0] && program->alarm.line);
	}
	program_free(program);
}

static void constants_and_spellings(void **state)
{
	assert_path("", "X[999999999-999999998]\n#1=1000000000\n", "rapid X1; PS0003");
	assert_path("", "#1=RND[2.5]\nGO TO 4\nZ9.\nN4 X#1 Y[ATN[1]/[-1]]\n", "rapid X3 Y135; end");
	assert_path("", "N20 G0\nN30 #1=#4114\nX#1 Y#4114 Z#4115\n", "rapid X20 Y30 Z20; end");
}

static void a_call_shares_its_block_where_the_p_is_plainly_its_own(void **state)
{
#define CALLED "M30\nO5\nX2.\nM99\n"
	assert_program("", "#5221=1\n#7081=9\nG55\nG54 M98 P5\n" CALLED, "rapid X3; end");
	assert_program("", "G54.1 M98 P5\n" CALLED, "PS0030");
	assert_program("", "G81 Z-1. F9. K0 M98 P5\n" CALLED,
		       "rapid X2; line Z-1 F9; rapid Z0; end");
	assert_program("", "G81 Z-1. F9. L0 M98 P5\n" CALLED, "SW0012");
	assert_program("", "G82 Z-1. F9. M98 P5\n" CALLED, "SW0012");
}

/* covers: program-number program-number-8 */
static void programs_by_other_numbers(void **state)
{
	assert_program("", "%\nN7 M98 P7\nM30\n%\n(SIDE)\nN10007 X1.\nM99\n%\n", "rapid X1; end");
	assert_program("", "N7 M98 P7\nM30\nN7 M99\n%\nO8\nN7 M99\n", "PS0078");
	assert_program("3204#5=1 6050=100 6071=70",
		       "G100\nM70\nM30\nO9010\nM99\nO90009010\nX1.\nM99\nO90009001\nY1.\nM99\n",
		       "rapid X1; rapid Y1; end");
}

/* covers: macro-bolt-circle */
static void a_macro_drills_a_ring_of_holes_in_either_distance_mode(void **state)
{
#define RING                                                                                   \
	"X1.\nM30\nO40\n#30=#4003\nG81 Z#26 F#9 K0\nIF[#30EQ91]THEN#24=#24+#5001\n"            \
	"#31=0\nWHILE[#31LT#11]DO1\nG90 X[#24+#18*COS[360*#31/#11]] Y[#18*SIN[360*#31/#11]]\n" \
	"#31=#31+1\nEND1\nG80 G#30\nM99\n"
#define HOLE "; line Z-2 F70; rapid Z0; "
	assert_program("", "X5.\nG65 P40 X10. R4. Z-2. F70 H3\n" RING,
		       "rapid X5; rapid X14" HOLE "rapid X8 Y3.464" HOLE "rapid Y-3.464" HOLE
		       "rapid X1; end");
	assert_program("", "G91 X5.\nG65 P40 X10. R4. Z-2. F70 H2\n" RING,
		       "rapid X5; rapid X19" HOLE "rapid X11" HOLE "rapid X12; end");
}

static void a_reset_unwinds_calls_and_clears_what_the_parameters_say(void **state)
{
	static const char *const settings[] = { "", "6001#6=1", "6001#7=1" };
	static const char *const moves[] = { "rapid Z3; PS0124", "rapid Y2 Z3; PS0124",
					     "rapid X1 Z3; PS0124" };

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		struct program *program = program_new(settings[i]);

		assert_runs(program, "#1=1\n#100=2\n#500=3\nDO1\nG65 P2 A7.\nEND1\nO2\n#3000=1\n",
			    "MC3001");
		assert_runs(program, "X#1 Y#100 Z#500\nEND1\n", moves[i]);
		program_free(program);
	}
}

static void a_parameter_is_taken_at_the_value_that_swarf_behaves_by(void **state)
{
	assert_path("1008#2:A=0 1010=6 1020:Z=90 3404#4=0 1601#5=1",
		    "G10 L50\nN3404 R100\nG11\nM3 M8\n", "PS5016");
	assert_path("", "G10 L50\nN3404 R10000\n", "PS0231");
	assert_path("", "G10 L50\nN1020 P4 R85\n", "PS0231");
	assert_path("", "G10 L50\nN1010 R3\n", "PS0231");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(variables),
		cmocka_unit_test(operators),
		cmocka_unit_test(functions),
		cmocka_unit_test(statements),
		cmocka_unit_test(subprograms),
		cmocka_unit_test(macro_calls),
		cmocka_unit_test(modal_calls),
		cmocka_unit_test(calls_by_code),
		cmocka_unit_test(offset_variables),
		cmocka_unit_test(other_variables),
		cmocka_unit_test(printing),
		cmocka_unit_test(data_entry),
		cmocka_unit_test(patterns_are_read_as_text),
		cmocka_unit_test(random_macros_end_or_alarm_with_a_place),
		cmocka_unit_test(constants_and_spellings),
		cmocka_unit_test(a_call_shares_its_block_where_the_p_is_plainly_its_own),
		cmocka_unit_test(programs_by_other_numbers),
		cmocka_unit_test(a_macro_drills_a_ring_of_holes_in_either_distance_mode),
		cmocka_unit_test(a_reset_unwinds_calls_and_clears_what_the_parameters_say),
		cmocka_unit_test(a_parameter_is_taken_at_the_value_that_swarf_behaves_by),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
