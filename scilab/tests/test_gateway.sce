// Run by `make test-scilab`, from the project's root.
function printed = output_of(command)
    file_name = TMPDIR + "/printed.txt";
    id = diary(file_name, "new");
    execstr(command);
    diary(id, "close");
    printed = strcat([mgetl(file_name); ""]);
    mdelete(file_name);
endfunction

function refuses(command, word)
    assert_checktrue(execstr(command, "errcatch") <> 0);
    assert_checktrue(grep(lasterror(), word) <> []);
endfunction

try
    exec("scilab/loader.sce", -1);

    // Arb's values above the real axis, whose rows have six columns.
    rows = mgetl("tests/data/w_double.txt")(3:$);
    rows = rows(length(rows) - length(strsubst(rows, " ", "")) == 5);
    table = msscanf(-1, rows, "%lg %lg %lg %lg %lg %lg");
    assert_checktrue(size(table, 1) > 600);
    z = complex(table(:, 1), table(:, 2));
    [w, dVdx, dVdy] = Faddeyeva_v2(z, 13);
    sizes = [abs(table(:, 3:4)), 10 * abs(table(:, 5)), 10 * abs(complex(table(:, 5), table(:, 6)))];
    assert_checktrue(abs([real(w), imag(w), dVdx, dVdy] - table(:, 3:6)) <= 1e-13 * sizes + 2.3e-308);
    sdgts = 13;
    assert_checkequal(Faddeyeva_v2(z), Faddeyeva_v2(z, int8(4)));

    x = matrix(1:24, 2, 3, 4) / 5;
    [w, dVdx] = Faddeyeva_v2(x, 13);
    assert_checkequal([size(w), size(dVdx)], [2, 3, 4, 2, 3, 4]);
    assert_checkalmostequal(real(w(:)), exp(-x(:) .^ 2), 1e-13);
    assert_checkalmostequal(dVdx(:), -2 * x(:) .* exp(-x(:) .^ 2), 1e-12);
    assert_checkequal(Faddeyeva_v2([]), []);
    assert_checktrue(isnan(Faddeyeva_v2(%nan)));

    assert_checktrue(grep(output_of("Faddeyeva_v2(1, 3);"), "4 was used") <> []);
    assert_checktrue(grep(output_of("Faddeyeva_v2(1, 1e20);"), "13 was used") <> []);
    assert_checktrue(grep(output_of("Faddeyeva_v2([1, -40 * %i]);"), "overflowed") <> []);
    warning("off");
    assert_checkequal(real(Faddeyeva_v2(-40 * %i)), %inf);
    assert_checkequal(imag(Faddeyeva_v2(-40 * %i)), 0);

    for bad = ["""text""", "int32(1)", "%t", "list(1)", "sparse(1)"]
        refuses("Faddeyeva_v2(" + bad + ")", "z must");
    end
    for bad = ["""6""", "4.5", "%nan", "[4, 5]", "[]", "4 * %i"]
        refuses("Faddeyeva_v2(1, " + bad + ")", "sdgts must");
    end
    refuses("Faddeyeva_v2()", "Usage");
catch
    [message, code, line] = lasterror();
    mprintf("failed at line %d: %s\n", line, strcat(message, " "));
    exit(1);
end
mprintf("1 passed, 0 failed\n");
exit(0);
