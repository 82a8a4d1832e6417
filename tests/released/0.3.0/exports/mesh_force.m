function force = mesh_force(file)
%MESH_FORCE Read a force map that `gearstiff map` wrote, as a .mat or a CSV file.
%   force = mesh_force('map.mat');
%   F = force(pinion_angle_rad, approach_um);
%   F is the normal force in N: zero within the backlash, and negative on the coast flanks.
%   Both arguments may be arrays. Beyond the table it goes on with the last slope, and warns.
[~, ~, ending] = fileparts(file);
if strcmpi(ending, '.mat')
    map = load(file);
else
    handle = fopen(file);
    heading = strsplit(fgetl(handle), ',');
    fclose(handle);
    rows = dlmread(file, ',', 1, 0);
    map.approach_um = str2double(heading(2:end));
    map.pinion_angle_rad = rows(:, 1);
    map.normal_force_N = rows(:, 2:end);
end
angles = map.pinion_angle_rad(:);
approaches = map.approach_um(:);
forces = map.normal_force_N;
force = @(angle, approach) look_up(angles, approaches, forces, angle, approach);
end

function F = look_up(angles, approaches, forces, angle, approach)
shape = size(angle + approach);
[row, down] = place(angles, mod(angle + 0 * approach, angles(end)));
[column, across] = place(approaches, approach + 0 * angle);
if any(across < 0 | across > 1)
    warning('gearstiff:beyond', 'The approach is beyond the map, which goes on with its last slope.');
end
at = row + numel(angles) * (column - 1);
left = (1 - down) .* forces(at) + down .* forces(at + 1);
at = at + numel(angles);
right = (1 - down) .* forces(at) + down .* forces(at + 1);
F = reshape(left + across .* (right - left), shape);
end

function [index, share] = place(axis, values)
index = floor(interp1(axis, (1:numel(axis))', values(:), 'linear', 'extrap'));
index = min(max(index, 1), numel(axis) - 1);
share = (values(:) - axis(index)) ./ (axis(index + 1) - axis(index));
end
