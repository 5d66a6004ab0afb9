// After `make scilab`, exec("scilab/loader.sce", -1) defines Faddeyeva_v2.
faddeyeva_folder = get_absolute_file_path("loader.sce");
if ~isfile(faddeyeva_folder + "gateway.so") then
    error("faddeyeva: the gateway is not built. Run ""make scilab"".");
end
if ~c_link("faddeyeva_scilab") then
    link(faddeyeva_folder + "gateway.so", "faddeyeva_scilab", "c");
end
exec(faddeyeva_folder + "Faddeyeva_v2.sci", -1);
clear faddeyeva_folder;
