// The grid of Zaghloul (2016), Table 2. Run by `make bench-scilab`, from the project's root.
exec("scilab/loader.sce", -1);
[x, y] = ndgrid(linspace(-200, 200, 40001), logspace(-20, 4, 71));
z = complex(x, y);
calls = ["w = Faddeyeva_v2(z, 13);", "w = Faddeyeva_v2(z, 4);", ..
         "[w, dVdx, dVdy] = Faddeyeva_v2(z, 13);", "[w, dVdx, dVdy] = Faddeyeva_v2(z, 4);"];
best = %inf * ones(1, 4);
for pass = 1:7
    for k = 1:4
        clear w dVdx dVdy;
        tic();
        execstr(calls(k));
        best(k) = min(best(k), toc());
    end
end
mprintf("%-40s %6.1f ms\n", calls', 1e3 * best');
exit(0);
