#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <cesaro/core/grid.hpp>
#include <cesaro/io/atomic_file.hpp>

namespace cesaro {
namespace io {

/// An HDF5 file, by its path from the XDMF file's folder, and the time of its data.
struct XdmfFrame {
  std::string file;
  double time;
};

}  // namespace io

namespace detail {

inline std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    const bool is_markup = std::string_view{"<>&\"'"}.find(letter) != std::string_view::npos;
    escaped += is_markup ? message("&#", static_cast<int>(letter), ';') : std::string(1, letter);
  }
  return escaped;
}

/// As a slab one cell thick, in XDMF's order z, y, x: ParaView's readers disagree on the axes of a flat mesh.
template <std::floating_point Real, int Dim>
std::string xdmf_grid(const Grid<Real, Dim>& grid, const io::XdmfFrame& frame,
                      const std::vector<std::string>& datasets) {
  const auto triple = [&](const auto& of_axis, double otherwise) {
    const auto text = [&](int axis) { return exact_text(axis < Dim ? static_cast<double>(of_axis(axis)) : otherwise); };
    return message("<DataItem Format=\"XML\" Precision=\"8\" Dimensions=\"3\">", text(2), ' ', text(1), ' ', text(0),
                   "</DataItem>\n");
  };
  std::string xml = message("<Grid Name=\"", xml_text(frame.file), "\" GridType=\"Uniform\">\n");
  xml += message("  <Time Value=\"", exact_text(frame.time), "\"/>\n");
  xml += message(R"(  <Topology TopologyType="3DCoRectMesh" Dimensions="2 )", grid.total_rows() + 1, ' ',
                 grid.columns() + 1, "\"/>\n  <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n");
  xml += "    " + triple([&](int axis) { return grid.domain().lower[axis]; }, 0);
  xml += "    " + triple([&](int axis) { return grid.spacing(axis); }, static_cast<double>(grid.spacing(0)));
  xml += "  </Geometry>\n";
  for (const std::string& dataset : datasets) {
    xml += message("  <Attribute Name=\"", xml_text(dataset), "\" Center=\"Cell\">\n");
    xml += message(R"(    <DataItem Format="HDF" NumberType="Float" Precision="8" Dimensions="1 )", grid.total_rows(),
                   ' ', grid.columns(), "\">", xml_text(frame.file), ":/", xml_text(dataset), "</DataItem>\n");
    xml += "  </Attribute>\n";
  }
  return xml + "</Grid>\n";
}

}  // namespace detail

namespace io {

/// Describes planes in HDF5 files to ParaView and VisIt. Several frames make a time series. All ranks call it.
template <std::floating_point Real, int Dim>
void write_xdmf(const std::filesystem::path& path, const Grid<Real, Dim>& grid, const std::vector<XdmfFrame>& frames,
                const std::vector<std::string>& datasets) {
  std::string grids;
  for (const XdmfFrame& frame : frames) {
    grids += detail::xdmf_grid(grid, frame, datasets);
  }
  if (frames.size() > 1) {
    grids = "<Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n" + grids + "</Grid>\n";
  }
  grid.communicator().together([&] {
    if (grid.communicator().rank() == 0) {
      detail::write_text(
          path, "<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n" + grids + "</Domain>\n</Xdmf>\n");
    }
  });
}

}  // namespace io
}  // namespace cesaro
