#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <cesaro/core/grid.hpp>
#include <cesaro/io/detail/atomic_file.hpp>

namespace cesaro {
namespace io {

/// An HDF5 file, by its path from the XDMF file's folder, and the time of its data.
struct XdmfFrame {
  std::string file;  ///< relative to the XDMF file's folder
  double time;       ///< that of its solution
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

inline std::string xdmf_numbers(const std::vector<double>& numbers) {
  std::string text = exact_list(numbers);
  std::replace(text.begin(), text.end(), ',', ' ');
  return message(R"(    <DataItem Format="XML" NumberType="Float" Precision="8" Dimensions=")", numbers.size(), "\">",
                 text, "</DataItem>\n");
}

/// A grid as a slab one cell thick, since ParaView's readers disagree on the axes of a flat mesh.
class XdmfMesh {
 public:
  template <std::floating_point Real, int Dim>
  explicit XdmfMesh(const Grid<Real, Dim>& grid) : dimensions_{Dim} {
    lengths_.fill(static_cast<double>(grid.spacing(0)));
    for (int axis = 0; axis < Dim; ++axis) {
      cells_[axis] = grid.cells()[axis];
      origin_[axis] = static_cast<double>(grid.domain().lower[axis]);
      lengths_[axis] = static_cast<double>(grid.domain().length(axis));
    }
  }

  [[nodiscard]] std::string topology() const {
    return message("  <Topology TopologyType=\"", lists_edges() ? "3DRectMesh" : "3DCoRectMesh", "\" Dimensions=\"",
                   cells_[2] + 1, ' ', cells_[1] + 1, ' ', cells_[0] + 1, "\"/>\n");
  }

  [[nodiscard]] std::string geometry() const {
    if (!lists_edges()) {
      return message("  <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n",
                     xdmf_numbers({origin_[2], origin_[1], origin_[0]}),
                     xdmf_numbers({spacing(2), spacing(1), spacing(0)}), "  </Geometry>\n");
    }
    return message("  <Geometry GeometryType=\"VXVYVZ\">\n", xdmf_numbers(edges(0)), xdmf_numbers(edges(1)),
                   xdmf_numbers(edges(2)), "  </Geometry>\n");
  }

  /// To read with a stride or in pieces, the XDMF 2 reader selects along three axes, which fails on a dataset with
  /// fewer. It can select from a hyperslab of all of the dataset, but the XDMF 3 reader then finds no array. So the
  /// item is both: only the former knows the old spelling `Type` of `ItemType`, and the latter takes the plain text.
  [[nodiscard]] std::string attribute(const std::string& file, const std::string& dataset) const {
    const std::string source = xml_text(file) + ":/" + xml_text(dataset);
    const char* const stored = R"(Format="HDF" NumberType="Float" Precision="8" Dimensions=")";
    std::string starts;
    std::string strides;
    for (int axis = 0; axis < dimensions_; ++axis) {
      starts += "0 ";
      strides += "1 ";
    }
    std::string xml = message("  <Attribute Name=\"", xml_text(dataset), "\" Center=\"Cell\">\n");
    xml += message(R"(    <DataItem Type="HyperSlab" )", stored, shape(3), "\">", source);
    xml += message(R"(<DataItem Format="XML" NumberType="Int" Dimensions="3 )", dimensions_, "\">", starts, strides,
                   shape(dimensions_), "</DataItem>");
    xml += message("<DataItem ", stored, shape(dimensions_), "\">", source, "</DataItem></DataItem>\n");
    return xml + "  </Attribute>\n";
  }

 private:
  /// ParaView takes an origin as z, y, x and VisIt as x, y, z, while lists of edges mean the same to both. But their
  /// XML parser stops at a text of 10 MB.
  [[nodiscard]] bool lists_edges() const {
    constexpr Index most_cells = Index{1} << 18;
    return *std::max_element(cells_.begin(), cells_.end()) <= most_cells;
  }

  [[nodiscard]] double spacing(int axis) const { return lengths_[axis] / static_cast<double>(cells_[axis]); }

  [[nodiscard]] std::vector<double> edges(int axis) const {
    std::vector<double> edges;
    for (Index edge = 0; edge <= cells_[axis]; ++edge) {
      const double fraction = static_cast<double>(edge) / static_cast<double>(cells_[axis]);
      edges.push_back(origin_[axis] + finished_product(lengths_[axis], fraction));
    }
    return edges;
  }

  /// The cells along the first `axes` axes, with x last.
  [[nodiscard]] std::string shape(int axes) const {
    std::string text;
    for (int axis = axes - 1; axis >= 0; --axis) {
      text += message(cells_[axis], axis == 0 ? "" : " ");
    }
    return text;
  }

  int dimensions_;
  std::array<Index, 3> cells_{1, 1, 1};
  std::array<double, 3> origin_{};
  std::array<double, 3> lengths_{};
};

inline std::string xdmf_document(const XdmfMesh& mesh, const std::vector<io::XdmfFrame>& frames,
                                 const std::vector<std::string>& datasets) {
  // The edges are most of the text, so later frames point to the third element of the first one.
  const std::string first_geometry = "  <xi:include xpointer=\"element(/1/1/1/1/3)\"/>\n";
  std::string grids;
  for (const io::XdmfFrame& frame : frames) {
    grids += message("<Grid Name=\"", xml_text(frame.file), "\" GridType=\"Uniform\">\n");
    grids += message("  <Time Value=\"", exact_text(frame.time), "\"/>\n", mesh.topology());
    grids += &frame == &frames.front() ? mesh.geometry() : first_geometry;
    for (const std::string& dataset : datasets) {
      grids += mesh.attribute(frame.file, dataset);
    }
    grids += "</Grid>\n";
  }
  if (frames.size() > 1) {
    grids = "<Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n" + grids + "</Grid>\n";
  }
  return message("<?xml version=\"1.0\"?>\n<Xdmf xmlns:xi=\"http://www.w3.org/2001/XInclude\" Version=\"2.0\">\n",
                 "<Domain>\n", grids, "</Domain>\n</Xdmf>\n");
}

}  // namespace detail

namespace io {

/// Describes planes in HDF5 files to ParaView and VisIt. Several frames make a time series. All ranks call it.
template <std::floating_point Real, int Dim>
void write_xdmf(const std::filesystem::path& path, const Grid<Real, Dim>& grid, const std::vector<XdmfFrame>& frames,
                const std::vector<std::string>& datasets) {
  grid.communicator().together([&] {
    if (grid.communicator().rank() == 0) {
      detail::write_text(path, detail::xdmf_document(detail::XdmfMesh{grid}, frames, datasets));
    }
  });
}

}  // namespace io
}  // namespace cesaro
