#pragma once

#include <pugixml.hpp>
#include <string_view>

#include "readers/formats/source.hpp"

namespace fdverify {

/// The numbers of a DataArray element of VTK's XML: as text, in base64 or appended, and compressed
/// or not. `appended` is what follows the underscore of AppendedData.
Column read_data_array(pugi::xml_node array, std::string_view appended, Source& source);

}  // namespace fdverify
