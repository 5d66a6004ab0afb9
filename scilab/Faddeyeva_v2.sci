function [w, dVdx, dVdy] = Faddeyeva_v2(z, sdgts)
    // The Faddeyeva function, w(z) = exp(-z^2) erfc(-iz), at each element of a real or complex array.
    //
    // sdgts is the number of significant digits in each part of w, from 4 (the default) to 13.
    // dVdx and dVdy are the derivatives of V = real(w) by real(z) and imag(z).
    // An sdgts out of range is clamped, with a warning. An overflow gives a warning too.
    [outputs, inputs] = argn();
    if inputs < 1 then
        error("Faddeyeva_v2: Usage: [w, dVdx, dVdy] = Faddeyeva_v2(z, sdgts)");
    end
    if type(z) <> 1 then
        error("Faddeyeva_v2: z must be a full array of real or complex numbers, not " + typeof(z) + ".");
    end
    // Not `exists`, which would find a variable of the caller's.
    if inputs < 2 then
        sdgts = 4;
    end
    if type(sdgts) == 8 then
        sdgts = double(sdgts);
    end
    if type(sdgts) <> 1 || size(sdgts, "*") <> 1 || ~isreal(sdgts) || sdgts <> floor(sdgts) then
        error("Faddeyeva_v2: sdgts must be one whole number.");
    end
    digits = max(4, min(13, sdgts));
    if digits <> sdgts then
        warning(msprintf("Faddeyeva_v2: sdgts must be from 4 to 13; %d was used.", digits));
    end

    n = size(z, "*");
    if n == 0 then
        [w, dVdx, dVdy] = (z, z, z);
        return
    end
    derivatives = max(0, outputs - 1);
    [V, L, dVdx, dVdy, overflowed] = call("faddeyeva_scilab", ..
        n, 1, "i", real(z), 2, "d", imag(z), 3, "d", digits, 4, "i", derivatives, 5, "i", "out", ..
        [n, 1], 6, "d", [n, 1], 7, "d", [max(1, n * (derivatives > 0)), 1], 8, "d", ..
        [max(1, n * (derivatives > 1)), 1], 9, "d", [1, 1], 10, "i");
    if overflowed then
        warning("Faddeyeva_v2: a result overflowed.");
    end
    w = matrix(complex(V, L), size(z));
    if derivatives > 0 then
        dVdx = matrix(dVdx, size(z));
    end
    if derivatives > 1 then
        dVdy = matrix(dVdy, size(z));
    end
endfunction
