function varargout = Faddeyeva_v2(varargin)
%FADDEYEVA_V2  The Faddeyeva function, w(z) = exp(-z.^2) .* erfc(-1i*z).
%   w = Faddeyeva_v2(z) is w at each element of z, to 4 significant digits.
%   z is a real or complex array of any shape. Single precision stays single.
%
%   w = Faddeyeva_v2(z, sdgts) asks for sdgts digits in each of real(w) and
%   imag(w): from 4 to 13, or 4 to 6 in single precision. Fewer are faster.
%
%   [w, dVdx, dVdy] = Faddeyeva_v2(z, sdgts) also gives the derivatives of the
%   Voigt function V = real(w) with respect to x = real(z) and y = imag(z).
%
%   An sdgts out of range is clamped, with the warning faddeyeva:clamped.
%   Far below the real axis w overflows, with the warning faddeyeva:overflow.
%
%   Example:
%     x = linspace(-10, 10, 1001);
%     V = real(Faddeyeva_v2(x + 0.1i, 13));

% This file holds the help text. The MEX file beside it takes precedence once it is built.
error('faddeyeva:notBuilt', 'The MEX file is not built. See docs/reference/matlab-scilab.md; for Octave, run "make octave".');
end
